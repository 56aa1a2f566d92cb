// The key under a chart. In HTML it wraps, scales and reads aloud.
import {el} from "../dom.js"
import {largestMove, MOVE_INK} from "./moves.js"
import {isKnown, showNumber} from "./numbers.js"
import {extent} from "./scales.js"

export function legendOf(drawing, [low, high], fullMove) {
  if (drawing.key) return {marks: drawing.key}
  if (!drawing.values.some((row) => row.some(isKnown))) return {marks: []}
  const [least, most] = extent(drawing.values)
  const {label, format} = drawing.value_axis
  // Limits hold still during a drag, so the ends say when cells lie beyond them.
  return {
    label,
    colours: drawing.colours,
    moved: drawing.before && largestMove(drawing, fullMove),
    low: (least < low - 1e-9 && least !== most ? "≤" : "") + showNumber(low, format),
    high: (most > high + 1e-9 && least !== most ? "≥" : "") + showNumber(high, format),
  }
}

export function legendParts(spec) {
  if (spec.marks) return spec.marks.map((mark) => el("span", {}, swatch(mark), mark.name))
  const ramp = el("i", {style: `background: linear-gradient(to right, ${spec.colours.join(",")})`})
  return [el("div", {class: "ramp"}, spec.low, ramp, spec.high), el("span", {}, spec.label), movesKey(spec.moved)]
}

// Its line is kept even when empty, so that the first move of a drag shifts no chart.
function movesKey(moved) {
  const [up, down] = [swatch({kind: "up"}), swatch({kind: "down"})]
  const words = moved ? [up, "rose ", down, `fell, by up to ${moved}`] : moved === "" ? ["Hardly any cell moved"] : []
  return el("span", {class: "moves"}, ...words)
}

function swatch({kind, colour, outline, dash = []}) {
  const line = `<path d="M0 5H22" stroke="${colour}" stroke-width="2.5" stroke-dasharray="${dash.join(" ")}"/>`
  const bar = `<rect x="8" width="13" height="10" fill="${colour}"/>`
  const shapes = {
    line,
    bar,
    hatched: `${bar}<path d="M8 7L15 0M12 10L21 1" stroke="#fff" stroke-opacity=".7"/>`,
    circle: `<circle cx="15" cy="5" r="4" fill="${colour}"/>`,
    diamond: `<path d="M15 .6L19.4 5L15 9.4L10.6 5Z" fill="${colour}" stroke="${outline}" stroke-width="1.2"/>`,
    square: `<rect x="11" y="1" width="8" height="8" fill="${colour}"/>`,
    up: `<path d="M17 .6L21.4 9.2H12.6Z" fill="${MOVE_INK}" stroke="currentColor"/>`,
    down: `<path d="M17 9.4L21.4 .8H12.6Z" fill="#fff" stroke="currentColor"/>`,
    "ghost-line": `<g opacity=".4">${line}</g>`,
    "ghost-bar": `<rect x="8.5" y=".5" width="12" height="9" fill="none" stroke="currentColor" stroke-width="1.5"/>`,
  }
  const holder = el("i", {"aria-hidden": "true"})
  holder.innerHTML = `<svg viewBox="0 0 22 10">${shapes[kind]}</svg>`
  return holder
}
