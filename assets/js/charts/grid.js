// Cards around Bokeh figures: title, reading guide, key, and a menu with the table and the downloads.
import {el, setText, whenChanged} from "../dom.js"
import {startMenu} from "../menu.js"
import {Heatmap, Surface} from "./cells.js"
import {legendOf, legendParts} from "./legend.js"
import {fullMove} from "./moves.js"
import {fitAll, valueAxis} from "./scales.js"
import {Bars, Curves} from "./series.js"

const FIGURES = {curves: Curves, bars: Bars, heatmap: Heatmap, surface: Surface}

// `draw` takes {size, cards, hold}, with cards as dashboard/charts/wire.py writes them. `exports` names the menu's items.
export function makeGrid({exports = {}, onExport, onTap}) {
  const element = el("div")
  let cards = new Map()
  let [limits, measures] = [{}, {}]

  function draw({size, cards: specs, hold}) {
    element.className = `grid ${size}`
    const entries = Object.entries(specs)
    const drawings = Object.fromEntries(entries.map(([key, spec]) => [key, spec.drawing]))
    const isKept = ([key]) => key in drawings && measures[key] === measureOf(drawings[key])
    const kept = Object.fromEntries(Object.entries(limits).filter(isKept))
    limits = hold && Object.keys(kept).length === entries.length ? kept : fitAll(drawings, kept)
    measures = Object.fromEntries(entries.map(([key]) => [key, measureOf(drawings[key])]))
    const isNew = JSON.stringify(Object.keys(specs)) !== JSON.stringify([...cards.keys()])
    if (isNew) {
      remove()
      const make = (key, spec) => makeCard(key, spec, size, exports, (kind) => onExport(key, kind, limits[key]), onTap)
      cards = new Map(entries.map(([key, spec]) => [key, make(key, spec)]))
      element.replaceChildren(...[...cards.values()].map((card) => card.element))
    }
    for (const [key, spec] of entries) {
      limits[key] = spec.limits ?? limits[key]
      cards.get(key).show(spec, limits[key], spec.drawing.before && fullMove(spec.drawing, Object.values(drawings), limits[key]))
    }
    if (isNew) for (const card of cards.values()) card.mount()
  }

  function remove() {
    for (const card of cards.values()) card.figure.remove()
    cards = new Map()
  }
  return {element, draw, remove}
}

// Limits carry over only between drawings of the same thing.
const measureOf = (drawing) => valueAxis(drawing).label

// The lines of text that the names of horizontal bars need, one above the other.
function nameLines({horizontal, categories}) {
  return horizontal ? categories.length * Math.max(1, ...categories.map((name) => name.split("\n").length)) : 0
}

function makeCard(key, {drawing, wide}, size, exports, onExport, onTap) {
  const figure = new FIGURES[drawing.kind](key, drawing)
  figure.columnsWide = wide || size === "large" || size === "stage" ? 2 : size === "policies" ? 1.3 : 1
  const [title, guide, legend] = [el("h3"), el("p", {class: "guide"}), el("div", {class: "legend"})]
  const plot = el("div", {class: "plot", role: "img"})
  if (onTap) plot.addEventListener("click", (event) => onTap(figure.valuesAt(event)))
  const menu = makeMenu(exports, onExport)
  menu.hidden = !Object.keys(exports).length
  const element = el("figure", {class: "card", "data-chart": key}, title, guide, plot, legend, menu)
  const showLegend = whenChanged((spec) => legend.replaceChildren(...(spec ? legendParts(spec) : [])))
  const showWords = whenChanged((card) => {
    setText(title, card.title)
    setText(guide, card.guide)
    plot.setAttribute("aria-label", `Chart: ${card.title}. Its menu has the numbers as a table.`)
    menu.firstChild.setAttribute("aria-label", `Table and downloads: ${card.title}`)
    plot.style.setProperty("--name-lines", card.nameLines)
    element.classList.toggle("wide", card.wide)
    element.classList.toggle("stale", card.stale)
  })
  const showFigure = whenChanged((parts) => figure.update(...parts))
  function show({drawing, ...card}, limits, full) {
    showWords({...card, nameLines: nameLines(drawing)})
    showLegend(card.keyed ? legendOf(drawing, limits, full) : null)
    showFigure([drawing, limits, full])
  }
  return {element, figure, show, mount: () => figure.mount(plot)}
}

export function makeMenu(exports, onExport) {
  const item = ([kind, label]) => el("button", {onclick: () => onExport(kind)}, label)
  const summary = el("summary", {title: "Table and downloads"}, "⋯")
  return startMenu(el("details", {class: "menu"}, summary, el("div", {}, ...Object.entries(exports).map(item))))
}
