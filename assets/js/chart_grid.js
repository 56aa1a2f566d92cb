// Cards around Bokeh figures: title, reading guide, key, and a menu with the table and the downloads.
import {el, setText, watchState, whenChanged} from "./dom.js"

const EXPORTS = {table: "Show the numbers", csv: "Download CSV", png: "Download PNG", svg: "Download SVG"}

export function chartGrid({model}) {
  const plots = model.get_child("figures")
  const cards = model.keys.map((key, index) =>
    makeCard(key, plots[index], (kind) => model.send_msg({action: "export", key, kind})),
  )
  const grid = el("div", {}, ...cards.map((card) => card.element))
  watchState(model, (state) => {
    grid.className = `grid ${state.size}`
    for (const card of cards) if (card.key in state.cards) card.show(state.cards[card.key])
  })
  return grid
}

function makeCard(key, figure, onExport) {
  const [title, guide, legend] = [el("h3"), el("p", {class: "guide"}), el("div", {class: "legend"})]
  const plot = el("div", {class: "plot", role: "img"}, figure ?? "")
  const menu = makeMenu(onExport)
  const element = el("figure", {class: "card", "data-chart": key}, title, guide, plot, legend, menu)
  const showLegend = whenChanged((spec) => legend.replaceChildren(...(spec ? legendParts(spec) : [])))
  const show = whenChanged((card) => {
    setText(title, card.title)
    setText(guide, card.guide)
    plot.setAttribute("aria-label", `Chart: ${card.title}. Its menu has the numbers as a table.`)
    menu.firstChild.setAttribute("aria-label", `Table and downloads: ${card.title}`)
    element.classList.toggle("wide", card.wide)
    element.classList.toggle("stale", card.stale)
    showLegend(card.legend)
  })
  return {key, element, show}
}

function makeMenu(onExport) {
  const summary = el("summary", {title: "Table and downloads"}, "⋯")
  const close = () => {
    menu.open = false
    summary.focus()
  }
  const item = ([kind, label]) => {
    const onclick = () => {
      close()
      onExport(kind)
    }
    // Safari does not focus a clicked button, which would close the menu before the click lands.
    return el("button", {onclick, onmousedown: (event) => event.preventDefault()}, label)
  }
  const menu = el("details", {class: "menu"}, summary, el("div", {}, ...Object.entries(EXPORTS).map(item)))
  menu.addEventListener("keydown", (event) => event.key === "Escape" && close())
  menu.addEventListener("focusout", (event) => {
    if (!menu.contains(event.relatedTarget)) menu.open = false
  })
  return menu
}

function legendParts(spec) {
  if (spec.marks) return spec.marks.map((mark) => el("span", {}, swatch(mark), mark.name))
  const ramp = el("i", {style: `background: linear-gradient(to right, ${spec.colours.join(",")})`})
  return [el("div", {class: "ramp"}, spec.low, ramp, spec.high), el("span", {}, spec.label)]
}

function swatch({kind, colour, dash}) {
  const line = `<path d="M0 5H22" stroke="${colour}" stroke-width="2.5" stroke-dasharray="${dash.join(" ")}"/>`
  const bar = `<rect x="8" width="13" height="10" fill="${colour}"/>`
  const shapes = {
    line,
    bar,
    hatched: `${bar}<path d="M8 7L15 0M12 10L21 1" stroke="#fff" stroke-opacity=".7"/>`,
    point: `<circle cx="15" cy="5" r="4" fill="${colour}"/>`,
    square: `<rect x="11" y="1" width="8" height="8" fill="${colour}"/>`,
    "ghost-line": `<g opacity=".4">${line}</g>`,
    "ghost-bar": `<rect x="8.5" y=".5" width="12" height="9" fill="none" stroke="currentColor" stroke-width="1.5"/>`,
  }
  const holder = el("i", {"aria-hidden": "true"})
  holder.innerHTML = `<svg viewBox="0 0 22 10">${shapes[kind]}</svg>`
  return holder
}
