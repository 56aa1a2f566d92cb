// The settings: model, preset, sliders, policies, and the comparison with the baseline.
import {makeControl} from "./control.js"
import {byId, el, whenChanged} from "./dom.js"
import {makePolicySwitches} from "./policy_switches.js"

export function makeSidebar(send, editorFor) {
  let controls = []
  let presets = []
  for (const action of ["model", "preset", "baseline"]) {
    byId(action).addEventListener("change", (event) => event.target.value && send(action, {name: event.target.value}))
  }
  for (const action of ["undo", "reset", "pin", "unpin"]) byId(action).addEventListener("click", () => send(action))
  byId("show-change").addEventListener("change", (event) => send("showChange", {on: event.target.checked}))
  byId("show-survey").addEventListener("change", (event) => send("showSurvey", {on: event.target.checked}))
  byId("bands").addEventListener("change", (event) => send("bands", {on: event.target.checked}))
  // Only a phone shows this button. Its settings stay folded until they are wanted.
  byId("fold").addEventListener("click", () => {
    byId("fold").setAttribute("aria-expanded", byId("fold").getAttribute("aria-expanded") === "false")
  })

  const showChoice = (id) =>
    whenChanged(([{key, name}]) => fill(byId(id), key ? presets : [["", name], ...presets], key))
  const [showPreset, showBaseline] = [showChoice("preset"), showChoice("baseline")]
  const showChanges = whenChanged((changes) =>
    byId("changes").replaceChildren(
      ...changes.map(([label, before, after]) => el("li", {}, label, el("b", {}, `${before} → ${after}`))),
    ),
  )

  return {
    setUp(setup) {
      presets = setup.presets
      byId("model").replaceChildren(
        ...setup.models.map(([label, models]) => el("optgroup", {label}, ...models.map(option))),
      )
      byId("model").value = setup.model
      const groups = new Map([["", []]])
      controls = setup.controls.map((spec) => {
        const control = makeControl(spec, editorFor(setup.model))
        groups.set(spec.group, [...(groups.get(spec.group) ?? []), control.element])
        return control
      })
      byId("headline-controls").replaceChildren(...groups.get(""))
      groups.delete("")
      const switches = makePolicySwitches(setup.policies, editorFor(setup.model))
      byId("switches").replaceChildren(...switches.elements)
      controls.push(switches)
      byId("other-controls").replaceChildren(
        ...[...groups].map(([name, rows]) => el("details", {}, el("summary", {}, name), ...rows)),
      )
    },
    show(settings, inStep) {
      for (const control of controls) control.show(settings, inStep)
      showPreset([settings.preset, settings.model])
      showBaseline([settings.baseline, settings.model])
      showChanges(settings.changes)
      byId("undo").disabled = !settings.canUndo
      byId("reset").disabled = settings.changes.length === 0
      showPinned(settings)
      byId("show-change").checked = settings.showChange
      byId("show-survey").checked = settings.showSurvey
      byId("survey-label").hidden = !settings.hasSurvey
      byId("bands").checked = settings.bands
      document.body.classList.toggle("banded", settings.bands)
      byId("bands-label").hidden = !settings.canBand
    },
  }
}

// A pinned baseline stays when the preset changes. Settings that already are the pinned baseline cannot be pinned again.
function showPinned({pinned, changes}) {
  const [pin, unpin] = [byId("pin"), byId("unpin")]
  const focused = document.activeElement
  unpin.hidden = !pinned
  pin.disabled = pinned && !changes.length
  if (focused === unpin && unpin.hidden) pin.focus()
  if (focused === pin && pin.disabled) unpin.focus()
}

const option = ([value, label]) => el("option", {value}, label)

function fill(select, options, chosen) {
  select.replaceChildren(...options.map(option))
  select.value = chosen
}
