// What every live figure shares: a Bokeh plot that is built once, its axes, and setting only what changed.
import {el} from "../dom.js"
import {nameSize, SIZE_PROPERTY} from "./name_size.js"
import {isPercent, showNumber} from "./numbers.js"

const AXIS = {
  axis_label_text_font_style: "normal",
  axis_label_standoff: 4,
  axis_line_color: null,
  major_tick_line_color: null,
  minor_tick_line_color: null,
  major_tick_out: 0,
  major_label_standoff: 5,
}
const FLAT_LABEL_ROOM = 34 // characters of names that fit side by side in a narrow card
const LOG_TICKS = Array.from({length: 11}, (_, power) => [1, 2, 5].map((digit) => digit * 10 ** (power - 5))).flat()

export const make = (type, properties = {}) => new Bokeh.Models[type](properties)
export const field = (name) => ({field: name})

export class Figure {
  #set = new Map()
  #view = null
  #removed = false
  #words = new Map() // by axis: its names, if they are words that stand level
  #news = new Set() // what has changed since the last paint: "data", "axes" or both
  columnsWide = 1 // how many narrow cards it spans

  constructor(key, xAxis, yAxis) {
    Object.assign(this, {key, xAxis, yAxis})
    const scale = (axis) => make(axis.type === "LogAxis" ? "LogScale" : "LinearScale")
    this.plot = make("Plot", {
      name: key,
      x_range: make("Range1d"),
      y_range: make("Range1d"),
      x_scale: scale(xAxis),
      y_scale: scale(yAxis),
      below: [xAxis],
      left: [yAxis],
      title: null,
      toolbar_location: null,
      context_menu: null,
      sizing_mode: "stretch_both",
      background_fill_color: null,
      border_fill_color: null,
      outline_line_color: null,
      min_border: 0,
      min_border_top: 7,
      min_border_right: 10,
    })
  }

  async mount(element) {
    const view = await Bokeh.require("core/build_views").build_view(this.plot, {parent: null})
    if (this.#removed) return view.remove()
    // Bokeh clips only its main canvas to the frame.
    for (const renderer of view.computed_renderer_views) {
      if (renderer.model.tags.includes("clipped")) Object.defineProperty(renderer, "needs_clip", {value: true})
    }
    // Bokeh measures every tick label twice for every paint, which takes longer than the paint. New data alone move none.
    const measure = view._invalidate_layout_if_needed.bind(view)
    view._invalidate_layout_if_needed = () => {
      if (view._needs_layout || this.#news.has("axes") || !this.#news.has("data")) measure()
    }
    let laidOutAt
    view.repainted.connect(() => {
      this.#news.clear()
      const {bbox} = view.frame
      if (laidOutAt?.equals(bbox)) return
      laidOutAt = bbox
      this.laidOut(bbox)
    })
    this.#view = view
    view.build(element)
    Bokeh.index.add(view)
  }

  // For what depends on the size of the plot's frame, in pixels.
  laidOut({width, height}) {
    for (const [axis, names] of this.#words) {
      const {style} = this.#view.views.get_one(axis).el
      const isAcross = axis === this.xAxis
      const size = nameSize(names, isAcross, isAcross ? width : height, getComputedStyle(this.#view.el))
      if (size === style.getPropertyValue(SIZE_PROPERTY)) continue
      style.setProperty(SIZE_PROPERTY, size)
      this.#view.request_layout()
    }
  }

  remove() {
    this.#removed = true
    if (!this.#view) return
    Bokeh.index.delete(this.#view)
    this.#view.remove()
  }

  // The values under a click.
  valuesAt({clientX, clientY}) {
    const {frame, el: element} = this.#view
    const {left, top} = element.getBoundingClientRect()
    return {x: frame.x_scale.invert(clientX - left), y: frame.y_scale.invert(clientY - top)}
  }

  // Tests find its source as `key:name`. It is on Bokeh's second canvas, so new data do not repaint the axes.
  addLayer(name, glyph, columns, {tooltip, clipped = true} = {}) {
    const data = Object.fromEntries(columns.map((column) => [column, []]))
    const source = make("ColumnDataSource", {data, name: `${this.key}:${name}`})
    const unused = {selection_glyph: null, nonselection_glyph: null, muted_glyph: null}
    const tags = clipped ? ["clipped"] : []
    const renderer = make("GlyphRenderer", {data_source: source, glyph, level: "overlay", tags, ...unused})
    this.plot.add_renderers(renderer)
    if (tooltip) {
      const tooltips = (_, place) => tooltipOf(tooltip(source.data, place))
      this.plot.add_tools(make("HoverTool", {renderers: [renderer], limit: 4, line_policy: "nearest", tooltips}))
    }
    let wasEmpty = true
    const fill = (rows) => {
      if (wasEmpty && !rows.length) return
      wasEmpty = !rows.length
      this.#news.add("data")
      const columnOf = (column) => [column, rows.map((row) => row[column])]
      source.setv({data: Object.fromEntries(columns.map(columnOf))}, {check_eq: false})
    }
    return {glyph, fill}
  }

  addGrid(dimension) {
    this.plot.add_layout(make("Grid", {dimension, axis: [this.xAxis, this.yAxis][dimension]}))
  }

  // Bokeh repaints for some properties even when they keep their value.
  set(model, properties) {
    const changed = Object.entries(properties).filter(([name, value]) => {
      const [key, text] = [`${model.id} ${name}`, JSON.stringify(value instanceof Map ? [...value] : value)]
      return this.#set.get(key) !== text && this.#set.set(key, text)
    })
    if (!changed.length) return
    this.#news.add("axes")
    model.setv(Object.fromEntries(changed))
  }

  setRange(range, [low, high]) {
    const slack = 1e-9 * (high - low) // else rounding can drop the tick at an end
    this.set(range, {start: low - slack, end: high + slack})
  }

  setNumberAxis(model, axis) {
    this.set(model, {axis_label: axis.label})
    const format = `${axis.format.includes(",") ? "0,0" : "0"}.[00000]${isPercent(axis.format) ? "%" : ""}`
    this.set(model.formatter, {format})
  }

  setNames(model, label, names, first = 0) {
    const ticks = names.map((_, index) => first + index)
    this.set(model, {axis_label: label || null, major_label_overrides: new Map(ticks.map((tick, i) => [tick, names[i]]))})
    this.set(model.ticker, {ticks})
    const longest = Math.max(0, ...names.flatMap((name) => name.split("\n")).map((line) => line.length))
    const crowded = model === this.xAxis && longest > 4 && longest * names.length > FLAT_LABEL_ROOM * this.columnsWide ** 1.2
    this.#words.set(model, longest > 4 && !crowded ? names : [])
    if (model !== this.xAxis) return
    this.set(model, {major_label_orientation: crowded ? 0.6 : 0})
    // Slanted labels' boxes overlap where their letters do not, and a few names must all show.
    const showsAll = crowded || (longest > 4 && names.length <= 6)
    if (showsAll && model.major_label_policy.type !== "AllLabels") model.major_label_policy = make("AllLabels")
  }
}

export function numberAxis(axis) {
  const ticker = axis.log
    ? make("FixedTicker", {ticks: LOG_TICKS})
    : make("BasicTicker", {desired_num_ticks: 5, min_interval: axis.format.endsWith(".0f") ? 1 : 0})
  const parts = {ticker, formatter: make("NumeralTickFormatter"), major_label_policy: make("NoOverlap")}
  return make(axis.log ? "LogAxis" : "LinearAxis", {...parts, ...AXIS})
}

export function namesAxis() {
  const policy = make("NoOverlap", {min_distance: 1})
  return make("LinearAxis", {ticker: make("FixedTicker"), major_label_policy: policy, ...AXIS})
}

// With one more decimal than the axis's format.
export const hovered = (value, axis) => showNumber(value, axis.format, 1)

function tooltipOf(rows) {
  const row = ([label, value]) => el("div", {}, label && `${label}: `, el("b", {}, value))
  return el("div", {style: "color: #1c2430; font: 13px system-ui"}, ...rows.map(row))
}
