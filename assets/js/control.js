// One parameter's row: symbol, name, meaning, slider and number box (or a switch, or a list), baseline and reset.
import {el, setText} from "./dom.js"
import {ignoreScrollingSwipes} from "./swipes.js"
import {readingsOf} from "./typed_numbers.js"

let rowsMade = 0

// A slider with `spec.stops` takes only those values.
export function makeControl(spec, edit) {
  const id = `control-${rowsMade++}`
  const field = {slider, switch: toggle, choice}[spec.kind](spec, id, (value, dragging = false) =>
    edit({[spec.name]: value}, dragging),
  )
  let baseline
  const reset = el("button", {class: "reset", "aria-label": `Reset ${spec.label}`, title: "Back to the baseline"}, "↺")
  reset.addEventListener("click", () => {
    edit({[spec.name]: baseline}, false)
    field.input.focus()
  })
  const [foot, hint] = [el("div", {class: "foot"}), el("div", {class: "hint"})]
  const meaning = el("p", {class: "meaning", id: `${id}-meaning`, hidden: ""}, spec.meaning)
  const explain = el("button", {class: "explain", "aria-label": `Explain ${spec.label}`, "aria-expanded": false, "aria-controls": meaning.id}, "?")
  explain.addEventListener("click", () => {
    meaning.hidden = !meaning.hidden
    explain.setAttribute("aria-expanded", !meaning.hidden)
    if (!meaning.hidden) meaning.scrollIntoView({block: "nearest"})
  })
  const element = el(
    "div",
    {class: `control ${spec.kind}`, "data-name": spec.name},
    el("label", {for: id, title: spec.meaning}, symbol(spec.symbol), spec.label),
    explain,
    el("div", {class: "inputs"}, ...field.parts, reset),
    ...(field.doubt ? [field.doubt] : []),
    foot,
    hint,
    meaning,
  )
  field.input.setAttribute("aria-description", spec.meaning)

  // While edits are on their way, the server's value is older than the one on screen.
  function show(settings, inStep) {
    const value = settings.values[spec.name]
    baseline = settings.baselineValues[spec.name]
    if (inStep) field.show(value, baseline)
    reset.disabled = value === baseline
    element.classList.toggle("changed", value !== baseline)
    setText(foot, `${settings.sources[spec.name]} · baseline ${settings.baselineTexts[spec.name]}`)
    setText(hint, settings.hints[spec.name] ?? "")
  }
  return {element, show, field}
}

function symbol(text) {
  const [, base, mark, rest] = text.match(/^([^_^]*)([_^]?)(.*)$/)
  const script = mark ? [el(mark === "^" ? "sup" : "sub", {}, rest)] : []
  return el("span", {class: "symbol"}, base, ...script)
}

function slider(spec, id, edit) {
  const toPosition = spec.log ? Math.log10 : (value) => value
  const toValue = (position) => Number(spec.log ? (10 ** position).toPrecision(3) : position.toPrecision(12))
  const input = el("input", {type: "range", id, step: "any"})
  const box = el("input", {type: "text", "aria-label": `${spec.label}, as a number`, autocomplete: "off"})
  const track = el("div", {class: "track"}, input)
  const doubt = el("div", {class: "doubt", role: "alert"})
  const step = spec.log ? toPosition(spec.high / spec.low) / 100 : spec.step
  let [low, high] = [spec.low, spec.high]
  let current
  let held = false
  let typing = false

  function display(value) {
    current = value
    const text = String(Number(value.toPrecision(Math.abs(value) >= 1000 ? 5 : 4)))
    if (!typing) box.value = text
    input.setAttribute("aria-valuetext", text)
    // Some screen readers read the number and not the text, and the range's own number is a logarithm.
    if (spec.log) Object.assign(input, {ariaValueNow: text, ariaValueMin: low, ariaValueMax: high})
  }
  function moveTo(position, dragging) {
    const snapped = spec.log ? position : Math.round(position / step) * step
    const atEnd = position <= toPosition(low) + 1e-9 ? low : position >= toPosition(high) - 1e-9 ? high : null
    const distance = (stop) => Math.abs(toPosition(stop) - position)
    const stop = spec.stops?.reduce((best, next) => (distance(next) < distance(best) ? next : best))
    const value = stop ?? atEnd ?? Math.min(high, Math.max(low, toValue(snapped)))
    input.value = toPosition(value)
    if (value === current) return
    setText(doubt, "")
    display(value)
    edit(value, dragging)
  }
  function hold(on) {
    if (held && !on) edit(current, false)
    held = on
  }

  ignoreScrollingSwipes(input)
  input.addEventListener("input", () => moveTo(input.valueAsNumber, held))
  input.addEventListener("pointerdown", () => hold(true))
  for (const name of ["pointerup", "pointercancel", "keyup", "blur", "change"]) input.addEventListener(name, () => hold(false))
  // The range takes any value, so that typed ones sit exactly; keys still move it in round steps.
  input.addEventListener("keydown", (event) => {
    const steps = {ArrowRight: 1, ArrowUp: 1, ArrowLeft: -1, ArrowDown: -1, PageUp: 10, PageDown: -10}[event.key]
    if (!steps || event.altKey || event.metaKey) return
    event.preventDefault()
    hold(true)
    const stop = spec.stops && (spec.stops[spec.stops.indexOf(current) + Math.sign(steps)] ?? current)
    moveTo(toPosition(stop ?? current) + (spec.stops ? 0 : steps * step), true)
  })
  box.addEventListener("input", () => (typing = true))
  box.addEventListener("blur", () => (typing = false))
  box.addEventListener("change", () => {
    typing = false
    const typed = box.value.trim().slice(0, 100)
    const readings = readingsOf(typed)
    setText(doubt, readings.length > 1 ? `“${typed}” could mean ${readings.join(" or ")}. Type the one that you mean.` : "")
    if (readings.length > 1) display(current)
    else edit(readings[0])
  })

  return {
    input,
    parts: [track, box],
    doubt,
    hold,
    release(value) {
      held = false
      edit(value, false)
    },
    value: () => current,
    moveToShare: (share) => moveTo(toPosition(low) + share * toPosition(spec.log ? high / low : high - low), true),
    show(value, baseline) {
      if (held) return
      // A value from outside the usual range stretches the slider.
      low = Math.min(low, value, baseline)
      high = Math.max(high, value, baseline)
      Object.assign(input, {min: toPosition(low), max: toPosition(high), value: toPosition(value)})
      track.style.setProperty("--baseline", (toPosition(baseline) - input.min) / (input.max - input.min))
      display(value)
    },
  }
}

function toggle(_spec, id, edit) {
  const input = el("input", {type: "checkbox", id, onchange: () => edit(input.checked)})
  return {input, parts: [input], show: (value) => (input.checked = value)}
}

function choice(spec, id, edit) {
  const options = spec.options.map(([value, label]) => el("option", {value}, label))
  const input = el("select", {id, onchange: () => edit(input.value)}, ...options)
  return {input, parts: [input], show: (value) => (input.value = value)}
}
