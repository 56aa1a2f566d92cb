// The limits of a value axis or a colour scale. dashboard/charts/scales.py fits an export's by the same rule.
import {barBoxes} from "./geometry.js"
import {decimalsOf, isKnown, isPercent} from "./numbers.js"

const HEADROOM = 0.1 // room for a drag, during which limits hold still
const LEAST_FILL = 0.55 // limits are kept while the data needs this much of them

export const valueAxis = (drawing) => (drawing.kind === "curves" ? drawing.y_axis : drawing.value_axis)

// Limits for each drawing, equal where they share a scale. Earlier ones are `kept` while they still suit.
export function fitAll(drawings, kept = {}) {
  const groups = new Map()
  for (const [key, drawing] of Object.entries(drawings)) {
    const group = drawing.shares_scale ? `shared ${drawing.shares_scale}` : `own ${key}`
    groups.set(group, [...(groups.get(group) ?? []), key])
  }
  const limits = {}
  for (const keys of groups.values()) {
    const fitted = fit(keys.map((key) => drawings[key]), kept[keys[0]])
    for (const key of keys) limits[key] = fitted
  }
  return limits
}

export function xLimits(curves) {
  const [low, high] = extent([curves.x, curves.x_axis.span ?? [], curves.series.map((series) => series.x ?? [])])
  if (curves.x_axis.log) return [low / (high / low) ** 0.03, high * (high / low) ** 0.03]
  const margin = (curves.x_axis.names.length ? 0.08 : 0.03) * (high - low) || 0.5
  return [low - margin, high + margin]
}

export function extent(nested) {
  let [low, high] = [Infinity, -Infinity]
  for (const value of nested.flat(4)) if (isKnown(value)) [low, high] = [Math.min(low, value), Math.max(high, value)]
  return low <= high ? [low, high] : [0, 0]
}

export function fit(drawings, kept) {
  const [first] = drawings
  const axis = valueAxis(first)
  let [low, high] = extent(drawings.map(valuesOf))
  if (axis.log && low > 0) return extent([low / 1.2, high * 1.2, axis.span ?? []])
  if (first.kind === "heatmap" && first.diverging) {
    high = Math.max(...[low, high, ...(axis.span ?? [])].map(Math.abs))
    low = -high
  } else if (first.kind === "heatmap" && !axis.span && low > 0 && low < 0.5 * high) low = 0
  else if (first.labelled) high += 0.12 * (high - low)
  const wanted = withHeadroom(low, high, axis, first.kind === "surface" ? 0 : HEADROOM)
  const suits = kept && kept[0] <= low && high <= kept[1] && wanted[1] - wanted[0] >= LEAST_FILL * (kept[1] - kept[0])
  return suits ? kept : wanted
}

function withHeadroom(low, high, axis, headroom) {
  const [floor, ceiling] = axis.span ?? [Infinity, -Infinity]
  if (floor <= low + 1e-9 && high - 1e-9 <= ceiling) return [floor, ceiling]
  // Differences below what the axis can print are rounding noise, and must not fill the chart.
  const least = 4 * Number(`1e-${decimalsOf(axis.format) + (isPercent(axis.format) ? 2 : 0)}`)
  const width = Math.max(high, ceiling) - Math.min(low, floor)
  const margin = Math.max(headroom * width, (least - width) / 2)
  const step = roundStep(Math.max(width, least) / 8)
  const bottom = low >= 0 && low < margin && width >= least ? 0 : Math.floor((low - margin) / step) * step
  const top = high > -margin && high <= 0 && width >= least ? 0 : Math.ceil((high + margin) / step) * step
  return [floor <= low ? floor : bottom, high <= ceiling ? ceiling : top]
}

function roundStep(rough) {
  const power = Number(`1e${Math.floor(Math.log10(rough))}`)
  return power * ([5, 2].find((factor) => factor * power <= rough) ?? 1)
}

export function valuesOf(drawing) {
  if (drawing.kind === "curves") return drawing.series.map((series) => [series.y, series.band ?? []])
  if (drawing.kind === "bars") return [0, barBoxes(drawing).map((box) => [box.start, box.end, box.whisker])]
  return drawing.values
}
