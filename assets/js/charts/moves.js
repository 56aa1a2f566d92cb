// What moved in a heatmap since the baseline: a triangle in each cell, with an area in proportion to the change.
import {isKnown, isPercent, showNumber} from "./numbers.js"

export const MOVE_INK = "#1a2330"
const LEAST_FULL_MOVE = 0.04 // of the colour scale. Below it no triangle fills its cell, so a slight change looks slight
const LEAST_SHOWN = 0.1 // of the move that fills a cell

function movesOf({values, before}) {
  const moves = []
  for (const [y, row] of (before ?? []).entries()) {
    for (const [x, old] of row.entries()) if (isKnown(old) && isKnown(values[y][x])) moves.push({x, y, change: values[y][x] - old})
  }
  return moves
}

const largest = (moves) => moves.reduce((most, {change}) => Math.max(most, Math.abs(change)), 0)

// The change that fills a cell. Heatmaps that share their colours share this too.
export function fullMove(heatmap, drawings, [low, high]) {
  const sharing = drawings.filter((other) => other === heatmap || (other.shares_scale && other.shares_scale === heatmap.shares_scale))
  return Math.max(LEAST_FULL_MOVE * (high - low), ...sharing.map((other) => largest(movesOf(other))))
}

export const shownMoves = (heatmap, full) => movesOf(heatmap).filter(({change}) => Math.abs(change) >= LEAST_SHOWN * full)

// The size of the largest triangle, in words. Empty where there is none.
export function largestMove(heatmap, full) {
  const most = largest(shownMoves(heatmap, full))
  if (!most) return ""
  // To two digits, since a change can be far smaller than the axis's own format can print.
  return isPercent(heatmap.value_axis.format) ? `${showNumber(100 * most, ",.2g")} pts` : showNumber(most, ",.2g")
}
