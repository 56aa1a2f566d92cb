// Connects a grid of charts to its Panel component.
import {makeGrid} from "./charts/grid.js"
import {watchState} from "./dom.js"

const EXPORTS = {table: "Show the numbers", csv: "Download CSV", png: "Download PNG", svg: "Download SVG"}

export function chartGrid({model}) {
  const grid = makeGrid({
    exports: EXPORTS,
    onExport: (key, kind, limits) => model.send_msg({action: "export", key, kind, limits}),
    onTap: JSON.parse(model.state).taps && ((place) => model.send_msg({action: "tap", ...place})),
  })
  watchState(model, grid.draw)
  model.on("remove", grid.remove)
  return grid.element
}
