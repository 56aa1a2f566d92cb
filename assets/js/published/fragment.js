// The settings in the address, after the #. It is a saved format: see docs/publish.md.
import {changed, DOSE, opened, quoted, Refusal, settingOf} from "./settings.js"

const VERSION = "1"
const DELAY_MS = 150 // browsers limit how often the address may change
let timer

// Every parameter is spelled out, so that a link means the same if the file is published again with other presets.
export function settingsParts({start, baseline, values, doses}) {
  const dosed = Object.entries(doses).map(([key, dose]) => [DOSE + key, dose])
  return {preset: start, baseline, ...values, ...Object.fromEntries(dosed)}
}

export function writeFragment(parts) {
  clearTimeout(timer)
  timer = setTimeout(() => {
    try {
      history.replaceState(null, "", `${location.href.split("#")[0]}#${new URLSearchParams({v: VERSION, ...parts})}`)
    } catch {
      // Some sandboxed frames have no address of their own to change.
    }
  }, DELAY_MS)
}

// Null if the address holds no settings. `ignored` gains a sentence for each part that cannot be used, here and below.
export function readFragment(ignored) {
  clearTimeout(timer)
  if (!location.hash.includes("=")) return null
  const {v = VERSION, ...parts} = Object.fromEntries(new URLSearchParams(location.hash.slice(1)))
  if (v === VERSION) return parts
  ignored.push(`It has version ${quoted(v)}, and this file reads version ${VERSION}.`)
  return {}
}

export function settingsFrom(contents, scene, {preset, baseline, ...changes}, ignored) {
  const {opening, presets} = contents
  const among = (what, key, known, otherwise) => {
    if (key !== undefined && !known.includes(key)) ignored.push(`This file has no ${what} ${quoted(key)}.`)
    return known.includes(key) ? key : otherwise
  }
  const baselines = scene.isLive ? presets : [opening.baseline]
  const start = opened(contents, among("preset", preset, presets, opening.start), among("baseline", baseline, baselines, opening.baseline))
  return withChanges(contents, scene, start, changes, ignored)
}

export function withChanges(contents, scene, start, changes, ignored) {
  const attempt = (make, otherwise) => {
    try {
      return make()
    } catch (error) {
      if (!(error instanceof Refusal)) throw error
      ignored.push(error.message)
      return otherwise
    }
  }
  const isUsable = ([name, value]) =>
    attempt(() => {
      const wanted = settingOf(changed(contents, start, {[name]: value}), name)
      const stops = scene.stopsOf(start, name)
      if (wanted === settingOf(start, name) || !stops || stops.includes(wanted)) return true
      throw new Refusal(`This file holds no results for ${name} at ${quoted(value)}.`)
    }, false)
  // Together, since two values may be valid only as a pair.
  return attempt(() => scene.edit(start, Object.fromEntries(Object.entries(changes).filter(isUsable))), start)
}
