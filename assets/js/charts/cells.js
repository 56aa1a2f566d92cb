// Live heatmaps and two-parameter surfaces.
import {Figure, field, hovered, make, namesAxis, numberAxis} from "./figure.js"
import {floats} from "./geometry.js"
import {MOVE_INK, shownMoves} from "./moves.js"

const SHADES = 65
const LARGEST_TRIANGLE = 20 // pixels
const CELL_SHARE = 0.75 // of its cell that a triangle may take
const palettes = new Map()

const colourMapper = () => make("LinearColorMapper", {palette: ["white"], nan_color: "#9aa0aa"})

// Even steps through the drawing's few colours.
function palette(stops) {
  const key = stops.join()
  if (palettes.has(key)) return palettes.get(key)
  const channel = (stop, at) => Number.parseInt(stops[stop].slice(at, at + 2), 16)
  const shades = Array.from({length: SHADES}, (_, shade) => {
    const position = (shade / (SHADES - 1)) * (stops.length - 1)
    const [from, to, share] = [Math.floor(position), Math.ceil(position), position % 1]
    return `rgb(${[1, 3, 5].map((at) => Math.round(channel(from, at) * (1 - share) + channel(to, at) * share))})`
  })
  return palettes.set(key, shades).get(key)
}

export class Heatmap extends Figure {
  constructor(key) {
    super(key, namesAxis(), namesAxis())
    this.plot.min_border_right = 2
    this.mapper = colourMapper()
    const glyph = make("Image", {image: field("image"), x: -0.5, y: -0.5, color_mapper: this.mapper})
    const tooltip = (_, {image_index: {i, j}}) => {
      const {value_axis, values, before, x_label, y_label, columns, rows} = this.drawing
      const baseline = before ? [["Baseline", hovered(before[j][i], value_axis)]] : []
      return [[value_axis.label, hovered(values[j][i], value_axis)], ...baseline, [x_label, columns[i]], [y_label, rows[j]]]
    }
    this.cells = this.addLayer("cells", glyph, ["image"], {tooltip})
    const triangles = (name, marker, fill_color, line_color) => {
      const glyph = make("Scatter", {x: field("x"), y: field("y"), size: field("size"), marker, fill_color, line_color, line_width: 0.7})
      return this.addLayer(name, glyph, ["x", "y", "size"], {clipped: false})
    }
    this.rises = triangles("rises", "triangle", MOVE_INK, "white")
    this.falls = triangles("falls", "inverted_triangle", "white", MOVE_INK)
  }

  laidOut(frame) {
    super.laidOut(frame)
    this.frame = frame
    this.#markMoves()
  }

  // Their sizes are in pixels, so they wait for the plot's own.
  #markMoves() {
    if (!this.frame) return
    const {columns, rows} = this.drawing
    const room = Math.min(LARGEST_TRIANGLE, (CELL_SHARE * this.frame.width) / columns.length, (CELL_SHARE * this.frame.height) / rows.length)
    const moves = shownMoves(this.drawing, this.fullMove)
    for (const move of moves) move.size = room * Math.sqrt(Math.abs(move.change) / this.fullMove)
    this.rises.fill(moves.filter(({change}) => change > 0))
    this.falls.fill(moves.filter(({change}) => change < 0))
  }

  update(heatmap, [low, high], fullMove) {
    Object.assign(this, {drawing: heatmap, fullMove})
    this.#markMoves()
    const [dh, dw] = [heatmap.rows.length, heatmap.columns.length]
    const {ndarray} = Bokeh.require("core/util/ndarray")
    this.set(this.mapper, {palette: palette(heatmap.colours), low, high})
    this.set(this.cells.glyph, {dw, dh})
    this.cells.fill([{image: ndarray(floats(heatmap.values.flat()), {dtype: "float64", shape: [dh, dw]})}])
    this.setNames(this.xAxis, heatmap.x_label, heatmap.columns)
    this.setNames(this.yAxis, heatmap.y_label, heatmap.rows)
    this.setRange(this.plot.x_range, [-0.5, dw - 0.5])
    this.setRange(this.plot.y_range, [-0.5, dh - 0.5])
  }
}

export class Surface extends Figure {
  constructor(key, {x_axis, y_axis, marker_colour}) {
    super(key, numberAxis(x_axis), numberAxis(y_axis))
    this.mapper = colourMapper()
    const colour = {field: "value", transform: this.mapper}
    const sides = ["left", "right", "bottom", "top"]
    const edges = Object.fromEntries(sides.map((side) => [side, field(side)]))
    const tooltip = (data, {index}) =>
      Object.entries({value: this.drawing.value_axis, x: x_axis, y: y_axis}).map(([column, axis]) => [
        axis.label,
        hovered(data[column][index], axis),
      ])
    const quad = make("Quad", {...edges, fill_color: colour, line_color: colour})
    this.cells = this.addLayer("cells", quad, [...sides, "value", "x", "y"], {tooltip})
    const line = make("MultiLine", {xs: field("xs"), ys: field("ys"), line_color: field("colour"), line_width: field("width")})
    this.contours = this.addLayer("contours", line, ["xs", "ys", "colour", "width"])
    const place = {x: field("x"), y: field("y")}
    const font = {text_color: "#1a2330", text_font: "sans-serif", text_font_size: "12px"}
    const backing = {background_fill_color: "white", background_fill_alpha: 0.85, padding: 2, border_radius: 3}
    const text = make("Text", {...place, ...font, ...backing, text: field("text"), anchor: {value: "center"}})
    this.labels = this.addLayer("labels", text, ["x", "y", "text"])
    const dot = make("Scatter", {...place, size: 15, fill_color: marker_colour, line_color: "white", line_width: 2.5})
    this.marker = this.addLayer("marker", dot, ["x", "y"])
  }

  update(surface, [low, high]) {
    this.drawing = surface
    const [xs, ys] = [surface.x_edges, surface.y_edges]
    const cell = (value, i, j) => ({left: xs[i], right: xs[i + 1], bottom: ys[j], top: ys[j + 1], value, x: surface.x[i], y: surface.y[j]})
    this.set(this.mapper, {palette: palette(surface.colours), low, high})
    this.cells.fill(surface.values.flatMap((row, j) => floats(row).map((value, i) => cell(value, i, j))))
    this.contours.fill(surface.contours)
    this.labels.fill(surface.labels.map(([x, y, text]) => ({x, y, text})))
    this.marker.fill([{x: surface.marker[0], y: surface.marker[1]}])
    this.setNumberAxis(this.xAxis, surface.x_axis)
    this.setNumberAxis(this.yAxis, surface.y_axis)
    this.setRange(this.plot.x_range, [xs[0], xs.at(-1)])
    this.setRange(this.plot.y_range, [ys[0], ys.at(-1)])
  }
}
