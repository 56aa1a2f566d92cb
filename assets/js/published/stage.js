// The headline and the charts of the settings in hand, which the sidebar or the lesson changes.
import {makeGrid} from "../charts/grid.js"
import {extent, valuesOf} from "../charts/scales.js"
import {byId, setText, whenChanged} from "../dom.js"
import {showHeadline} from "../headline.js"
import {clearNotice, notify, setBanner} from "../notices.js"
import {changed, Refusal, settingOf} from "./settings.js"
import {showTable} from "./table.js"

export function makeStage(contents) {
  let cards
  const grid = makeGrid({exports: {table: "Show the numbers"}, onExport: (key) => showTable(cards[key])})
  byId("charts").attachShadow({mode: "open"}).append(byId("chart-style").content, grid.element)
  const showFailure = whenChanged((failure) => {
    document.body.classList.toggle("stale", Boolean(failure))
    const text = `${failure} Your settings are kept; the charts are stale and show the last result.`
    setBanner("failure", failure && {text, kind: "error"})
  })

  // Returns the hints that go under the sliders.
  function show(scene, settings, size, hold = false, step = null) {
    const frame = inStep(scene.frame(settings), step)
    showFailure(frame.failure)
    if (frame.failure && !cards) showHeadline({failure: frame.failure})
    if (frame.failure) return frame.hints
    cards = frame.cards
    showHeadline({headline: frame.headline})
    grid.draw({size, cards, hold})
    setText(byId("chart-note"), size === "normal" ? frame.note : "")
    return frame.hints
  }
  // The settings after one change, or the same ones with a notice of why not.
  function edited(scene, settings, changes) {
    clearNotice()
    try {
      const [name] = Object.keys(changes)
      const next = scene.edit(settings, changes)
      const [wanted, got] = [changed(contents, settings, changes), next].map((side) => settingOf(side, name))
      if (wanted !== got) notify({text: `The nearest value that this file holds is ${got}.`, kind: "warning"})
      return next
    } catch (error) {
      if (!(error instanceof Refusal)) throw error
      notify({text: error.message, kind: "error"})
      return settings
    }
  }
  return {show, edited}
}

// In a lesson the baseline moves at each step, so it is named, and the scales hold unless a slider goes beyond them.
function inStep(frame, step) {
  if (!step || frame.failure) return frame
  const named = (mark) => (mark.role === "ghost" ? {...mark, name: step.baseline} : mark)
  const held = ([key, card]) => {
    const limits = step.limits[key] && extent([step.limits[key], valuesOf(card.drawing)])
    return [key, {...card, limits, drawing: {...card.drawing, key: card.drawing.key?.map(named)}}]
  }
  return {...frame, cards: Object.fromEntries(Object.entries(frame.cards).map(held))}
}
