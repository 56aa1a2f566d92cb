// A class's answers as a bar chart, on the projector and on the phones.
import {el} from "./dom.js"

// `labels` and `counts` are by answer. `right` is the model's answer, once it is revealed.
export function tallyRows(labels, counts, right) {
  const total = Object.values(counts).reduce((sum, count) => sum + count, 0)
  return Object.entries(labels).map(([answer, label]) => {
    const share = total ? counts[answer] / total : 0
    return el(
      "li",
      {class: answer === right ? "right" : "", "data-tally": answer},
      el("span", {}, label),
      el("i", {style: `--share: ${share}`}),
      el("span", {}, total ? `${counts[answer]} (${Math.round(100 * share)}%)` : "0"),
    )
  })
}
