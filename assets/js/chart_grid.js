// Connects a grid of charts to its Panel component.
import {makeGrid} from "./charts/grid.js"
import {watchState} from "./dom.js"

const EXPORTS = {table: "Show the numbers", csv: "Download CSV", png: "Download PNG", svg: "Download SVG"}

export function chartGrid({model}) {
  const {taps, watched} = JSON.parse(model.state)
  const grid = makeGrid({
    exports: EXPORTS,
    onExport: (key, kind, limits) => model.send_msg({action: "export", key, kind, limits}),
    onTap: taps && ((place) => model.send_msg({action: "tap", ...place})),
  })
  watchState(model, grid.draw)
  const sight = new IntersectionObserver((entries) => model.send_msg({action: "sight", seen: entries.at(-1).isIntersecting}))
  if (watched) sight.observe(grid.element)
  model.on("remove", () => {
    sight.disconnect()
    grid.remove()
  })
  return grid.element
}
