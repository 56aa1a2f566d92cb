// The sidebar's switch for each policy, so that one can be tried beside any chart. The Policies tab has the doses.
import {el} from "./dom.js"

// `kinds` holds [heading, policies], and `edit` takes changes as a slider's row gives them.
export function makePolicySwitches(kinds, edit) {
  const switches = []
  function row({key, name, text}) {
    let lastDose = 1
    const onchange = () => edit({[`policy.${key}`]: input.checked ? lastDose : 0}, false)
    const input = el("input", {type: "checkbox", role: "switch", "aria-description": text, onchange})
    switches.push((doses) => {
      lastDose = doses[key] || lastDose
      input.checked = doses[key] > 0
    })
    return el("label", {title: text, "data-switch": key}, input, name)
  }
  return {
    elements: kinds.map(([heading, policies]) => el("fieldset", {}, el("legend", {}, heading), ...policies.map(row))),
    show(settings, inStep) {
      if (inStep) for (const show of switches) show(settings.doses)
    },
  }
}
