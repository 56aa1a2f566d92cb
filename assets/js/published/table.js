// A chart's numbers in a dialog.
import {showNumber} from "../charts/numbers.js"
import {valueAxis} from "../charts/scales.js"
import {byId, el} from "../dom.js"

export function showTable({title, drawing}) {
  const {label, format} = valueAxis(drawing)
  const [header, ...rows] = (drawing.series ? seriesRows : cellRows)(drawing, (value) => showNumber(value, format))
  const head = el("tr", {}, ...header.map((text) => el("th", {scope: "col"}, text)))
  const body = rows.map((row) => el("tr", {}, ...row.map((text) => el("td", {}, text))))
  const table = el("table", {class: "numbers"}, el("thead", {}, head), el("tbody", {}, ...body))
  byId("dialog").firstElementChild.replaceChildren(
    el("h3", {id: "dialog-title"}, title),
    el("p", {class: "lead"}, label),
    el("div", {class: "scroll", tabindex: 0, role: "region", "aria-label": "Numbers"}, table),
  )
  byId("close-dialog").onclick = () => byId("dialog").close() // a sandboxed frame submits no form, not even a dialog's
  byId("dialog").showModal()
}

// A row for each position. A series that lacks the position leaves its cell empty.
function seriesRows({series, x, x_axis, categories, category_label}, show) {
  const rows = new Map()
  for (const [column, line] of series.entries()) {
    const passes = new Map() // a curve may pass the same x twice
    for (const [index, value] of line.y.entries()) {
      const position = categories ? index : (line.x ?? x)[index]
      passes.set(position, (passes.get(position) ?? 0) + 1)
      const key = `${position} ${passes.get(position)}`
      if (!rows.has(key)) rows.set(key, {position, cells: series.map(() => "")})
      rows.get(key).cells[column] = show(value)
    }
  }
  const nameOf = (position) => categories?.[position] ?? x_axis.names[position - 1] ?? showNumber(position, x_axis.format)
  const sorted = [...rows.values()].sort((one, other) => one.position - other.position)
  const header = [category_label || x_axis?.label || "Category", ...series.map((line) => line.label)]
  return [header, ...sorted.map(({position, cells}) => [nameOf(position), ...cells])]
}

function cellRows(drawing, show) {
  const side = (names, label, centres, axis) => [label || axis?.label || "Row", names ?? centres.map((centre) => showNumber(centre, axis.format))]
  const [across, columns] = side(drawing.columns, drawing.x_label, drawing.x, drawing.x_axis)
  const [up, rows] = side(drawing.rows, drawing.y_label, drawing.y, drawing.y_axis)
  const layers = drawing.before ? [drawing.values, drawing.before] : [drawing.values]
  const cells = columns.flatMap((column, i) => rows.map((row, j) => [column, row, ...layers.map((values) => show(values[j][i]))]))
  const {label} = drawing.value_axis
  return [[across, up, label, ...(drawing.before ? [`${label} (baseline)`] : [])], ...cells]
}
