// A scene whose results were solved beforehand. Its settings differ from their start in one slider at most.
import {changed, DOSE, opened, Refusal, settingOf} from "./settings.js"

export function storedScene(contents, starts) {
  const lineOf = ({start}, name) => (Object.hasOwn(starts[start].lines, name) ? starts[start].lines[name] : [])
  const stopsOf = (settings, name) => lineOf(settings, name).map(([value]) => value)

  function moved(settings) {
    const start = opened(contents, settings.start)
    const names = [...Object.keys(start.values), ...Object.keys(start.doses).map((key) => DOSE + key)]
    return names.filter((name) => settingOf(settings, name) !== settingOf(start, name))
  }
  // A number between two stops goes to the nearer.
  function edit(settings, changes) {
    const start = opened(contents, settings.start, settings.baseline)
    const wanted = changed(contents, start, changes)
    const [name, ...more] = moved(wanted)
    if (more.length) throw new Refusal("This file holds results for one slider at a time.")
    if (!name) return Object.keys(changes).includes(moved(settings)[0]) ? start : settings
    const [value, stops] = [settingOf(wanted, name), stopsOf(start, name)]
    if (stops.includes(value)) return wanted
    if (typeof value !== "number" || !stops.length) throw new Refusal(`This file holds no results for that value of ${name}.`)
    const nearest = stops.reduce((best, stop) => (Math.abs(stop - value) < Math.abs(best - value) ? stop : best))
    return changed(contents, start, {[name]: nearest})
  }
  function frame(settings) {
    const [name] = moved(settings)
    return name ? lineOf(settings, name).find(([value]) => value === settingOf(settings, name))[1] : starts[settings.start].frame
  }
  return {isLive: false, edit, frame, stopsOf}
}
