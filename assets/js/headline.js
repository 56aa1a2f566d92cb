// The computed sentence, the headline figures, and the model's notes on this result.
import {byId, el, setText} from "./dom.js"

const LONG_SENTENCE = 100 // characters; a longer one shares its second row with the next line, so the charts stay put
const COMPILING = "This model is compiled the first time, which can take a minute. Meanwhile you can open another."

export function showHeadline({headline, preparing, failure}) {
  const why = preparing?.compiled === undefined ? "Preparing the model…" : COMPILING
  const waiting = failure ? "No result for these settings." : preparing ? why : "Solving…"
  setText(byId("sentence"), headline?.sentence ?? waiting)
  byId("sentence").toggleAttribute("data-long", headline?.sentence.length > LONG_SENTENCE)
  if (byId("whose")) setText(byId("whose"), headline?.whose ?? "")
  setText(byId("notes"), headline?.notes.join(" ") ?? "")
  setText(byId("band-label"), headline?.bands ?? "")
  byId("figures").replaceChildren(...(headline?.figures ?? []).map(figure))
}

function figure({name, label, unit, meaning, value, change, interval}) {
  return el(
    "div",
    {title: meaning, "data-name": name},
    el("dt", {}, label),
    el("dd", {}, el("span", {class: "value"}, value), el("span", {class: "change", title: "Change from the baseline"}, change)),
    el("dd", {class: "unit"}, unit),
    ...(interval ? [el("dd", {class: "unit interval"}, interval)] : []),
  )
}
