// The overview: presets, policies and sliders on the left, and the model's first charts.
import {byId, el, setText, whenChanged} from "../dom.js"
import {clearNotice} from "../notices.js"
import {makePolicyControl, policyHeading, showDose} from "../policy_control.js"
import {same} from "./formulas.js"
import {settingsFrom, settingsParts, writeFragment} from "./fragment.js"
import {makeRow} from "./rows.js"
import {DOSE, opened, showValue} from "./settings.js"

const STORED_DOSE_STEP = 10 // per cent
const PUBLISHED = "*published" // the start that is none of the presets

export function makeOverview(contents, scene, stage) {
  const {starts, opening} = contents
  const presets = contents.presets.map((key) => [key, starts[key].label])
  let settings = opened(contents, opening.start, opening.baseline)
  let [rows, policies, builtFor] = [[], [], null]
  let isPinned = false
  const usualBaseline = (start) => (start === PUBLISHED ? opening.baseline : start)

  function moveTo(next, dragging) {
    settings = next
    show(dragging)
    writeFragment(settingsParts(settings))
  }
  const edit = (changes, dragging) => moveTo(stage.edited(scene, settings, changes), dragging)
  const open = (start, baseline) => {
    clearNotice()
    moveTo(opened(contents, start, baseline))
  }
  // As in the served page, the policies stay on and the baseline moves along, unless the reader or a link chose it.
  function openPreset(start) {
    isPinned ||= settings.baseline !== usualBaseline(settings.start)
    const baseline = isPinned || !scene.isLive ? settings.baseline : usualBaseline(start)
    const on = Object.entries(settings.doses).filter(([, dose]) => dose)
    if (!on.length || !scene.isLive || Object.values(starts[start].doses).some(Boolean)) return open(start, baseline)
    const preset = opened(contents, start, baseline)
    moveTo(stage.edited(scene, preset, Object.fromEntries(on.map(([key, dose]) => [DOSE + key, dose]))))
  }
  byId("preset").addEventListener("change", ({target}) => target.value && openPreset(target.value))
  byId("baseline").addEventListener("change", ({target}) => {
    isPinned = target.value !== usualBaseline(settings.start)
    moveTo({...settings, baseline: target.value})
  })
  byId("reset").addEventListener("click", () => open(settings.baseline, settings.baseline))
  byId("try-policies").addEventListener("click", () => {
    byId("policy-list").open = true
    byId("policy-list").querySelector("input").focus()
  })
  byId("baseline").disabled = !scene.isLive
  byId("stored-note").hidden = scene.isLive

  function build() {
    builtFor = settings.start
    const wereOpen = new Set([...byId("other-controls").querySelectorAll("[open] summary")].map((summary) => summary.textContent))
    const groups = new Map([["", []]])
    rows = contents.controls.map((spec) => {
      const row = makeRow(contents, spec, scene.stopsOf(settings, spec.name), edit)
      groups.set(spec.group, [...(groups.get(spec.group) ?? []), row.element])
      return row
    })
    byId("headline-controls").replaceChildren(...groups.get(""))
    groups.delete("")
    const fold = ([name, members]) => el("details", wereOpen.has(name) ? {open: ""} : {}, el("summary", {}, name), ...members)
    byId("other-controls").replaceChildren(...[...groups].map(fold))

    policies = starts[settings.start].policies.map((policy) => {
      const control = makePolicyControl(policy, (dose, dragging) => edit({[DOSE + policy.key]: dose}, dragging))
      const stops = scene.stopsOf(settings, DOSE + policy.key)
      for (const input of stops ? control.element.querySelectorAll("input") : []) {
        Object.assign(input, {step: STORED_DOSE_STEP, disabled: !stops.length})
      }
      return {...control, key: policy.key, kind: policy.kind, heading: policy.heading}
    })
    byId("policy-list").hidden = !policies.length
    const ofKind = (kind) => policies.filter((policy) => policy.kind === kind)
    const section = (members) => (members.length ? [policyHeading(members[0].heading), ...members.map(({element}) => element)] : [])
    byId("policy-list").lastElementChild.replaceChildren(...["law", "what-if"].map(ofKind).flatMap(section))
    byId("policy-list").open ||= Object.values(settings.doses).some(Boolean)
  }

  const showPreset = whenChanged(([start, isEdited]) => {
    const name = `${starts[start].label.replace(/, edited$/, "")}, edited`
    fill(byId("preset"), isEdited ? [["", name], ...presets] : presets, isEdited ? "" : start)
  })
  const showBaseline = whenChanged((key) => fill(byId("baseline"), presets, key))
  const showChanges = whenChanged((changes) =>
    byId("changes").replaceChildren(...changes.map(([label, before, after]) => el("li", {}, label, el("b", {}, `${before} → ${after}`)))),
  )
  function show(dragging) {
    if (builtFor !== settings.start) build()
    const [hints, start] = [stage.show(scene, settings, "normal", dragging), starts[settings.start]]
    const [changes, on] = [changesOf(contents, settings), Object.values(settings.doses).filter(Boolean).length]
    for (const row of rows) row.show(settings, hints)
    for (const policy of policies) policy.show(settings.doses[policy.key])
    showPreset([settings.start, !same(settings.values, start.values) || !same(settings.doses, start.doses)])
    showBaseline(settings.baseline)
    showChanges(changes)
    setText(byId("policy-list").firstElementChild, on ? `Policies (${on} on)` : "Policies")
    byId("reset").disabled = !changes.length && settings.start === settings.baseline
    byId("try-policies").hidden = !policies.length || Boolean(byId("whose").textContent)
  }
  return {
    show,
    parts: () => settingsParts(settings),
    restore: (parts, ignored) => (settings = settingsFrom(contents, scene, parts, ignored)),
  }
}

// [label, before, after] for each policy and parameter that differs from the baseline.
function changesOf({starts, controls}, {start, baseline, values, doses}) {
  const before = starts[baseline]
  const dose = (share, amount) => (!share ? "off" : share === 1 && !amount ? "on" : showDose(share, amount))
  const policies = starts[start].policies.filter(({key}) => doses[key] !== before.doses[key])
  const moved = controls.filter(({name}) => values[name] !== before.values[name])
  return [
    ...policies.map(({key, label, amount}) => [label, dose(before.doses[key], amount), dose(doses[key], amount)]),
    ...moved.map((control) => [control.label, before.texts[control.name], showValue(control, values[control.name])]),
  ]
}

function fill(select, options, chosen) {
  select.replaceChildren(...options.map(([value, label]) => el("option", {value}, label)))
  select.value = chosen
}
