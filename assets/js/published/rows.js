// A parameter's row as a published file has it: free, with stops, or fixed.
import {makeControl} from "../control.js"

// `stops` is null for a parameter that takes any value.
export function makeRow(contents, spec, stops, edit) {
  const control = makeControl({...spec, stops}, edit)
  const isFixed = stops?.length === 0
  control.element.classList.toggle("fixed", isFixed)
  for (const field of control.element.querySelectorAll("input, select")) field.disabled = isFixed

  function show({start, baseline, values}, hints) {
    const [{name}, origin, before] = [spec, contents.starts[start], contents.starts[baseline]]
    const shown = {
      values,
      baselineValues: before.values,
      baselineTexts: before.texts,
      sources: {[name]: values[name] === origin.values[name] ? origin.sources[name] : "chosen"},
      hints: isFixed ? {[name]: "Fixed in this file"} : hints,
    }
    control.show(shown, true)
  }
  return {...control, show}
}
