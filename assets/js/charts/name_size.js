// The size of type at which an axis's names all fit. Bokeh would drop some of them, or let them overlap.
const LINE_HEIGHT = 1.35
const GAP = 1.5 // pixels between two names
const LEAST_SHARE = 0.7 // of the usual size
const ruler = document.createElement("canvas").getContext("2d")

export const SIZE_PROPERTY = "--bk-major-label-text-font-size"

// `length` is the axis's, and `style` the plot's. Empty where the usual size will do.
export function nameSize(names, isAcross, length, style) {
  const usual = Number.parseFloat(style.getPropertyValue(SIZE_PROPERTY))
  ruler.font = `${usual}px ${style.getPropertyValue("--bk-major-label-text-font")}`
  const extents = names
    .map((name) => name.split("\n"))
    .map((lines) => (isAcross ? Math.max(...lines.map((line) => ruler.measureText(line).width)) : lines.length * LINE_HEIGHT * usual))
  const needed = Math.max(...extents.slice(1).map((extent, at) => (extent + extents[at]) / 2))
  const share = (length / names.length - GAP) / needed
  return names.length > 1 && share < 1 ? `${Math.floor(2 * usual * Math.max(share, LEAST_SHARE)) / 2}px` : ""
}
