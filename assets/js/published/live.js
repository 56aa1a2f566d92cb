// A scene that is solved here. Its words are formulas, and its cards have slots for the outcome's numbers.
import {format, same, workOut} from "./formulas.js"
import {filled} from "./packing.js"
import {changed, controlOf, inForce, opened, Refusal, showValue} from "./settings.js"

const AGREEMENT = 1e-6

export function makeSolver(contents, run) {
  const {kernel} = contents
  const solvedStarts = new Map()

  function valuesOf(settings) {
    const values = inForce(contents, settings, (candidate) => {
      const refusal = workOut(kernel.check, {values: candidate})
      if (refusal) throw new Refusal(refusal)
    })
    const start = opened(contents, settings.start)
    const shaping = inForce(contents, start, () => {})
    const moved = kernel.fixed.find((name) => values[name] !== shaping[name] || settings.values[name] !== start.values[name])
    if (moved) throw new Refusal(`${moved} shapes the charts, so it is fixed in this file.`)
    return values
  }
  function solve(settings) {
    const {size, places} = kernel.layouts[settings.start]
    const values = valuesOf(settings)
    const flat = run(values, size)
    if (!flat) return {values, failure: "The solver stopped at these settings."}
    const outcome = Object.fromEntries(Object.entries(places).map(([name, place]) => [name, flat[place]]))
    return {values, flat, outcome, failure: outcome.converged ? "" : workOut(kernel.failure, {outcome})}
  }
  function solveStart(key) {
    if (!solvedStarts.has(key)) solvedStarts.set(key, solve(opened(contents, key)))
    return solvedStarts.get(key)
  }
  // Whether this browser gets the numbers that the engine got.
  function agrees(key) {
    const {failure, outcome} = solveStart(key)
    const isClose = ([name, value]) =>
      value === null ? !Number.isFinite(outcome[name]) : Math.abs(outcome[name] - value) <= AGREEMENT * (1 + Math.abs(value))
    return !failure && Object.entries(kernel.layouts[key].expected).every(isClose)
  }
  return {valuesOf, solve, solveStart, agrees}
}

// Chooses among the words of dashboard/views/shared/headline.py, as its `world_of` does.
function worldOf({kernel, starts}, {start, values, doses}) {
  const words = kernel.worlds[start]
  const on = Object.keys(doses).filter((key) => doses[key])
  const isMoved = ([name]) => values[name] !== starts[start].values[name]
  const mark = ({unsupported, onceMoved}) => Object.entries(onceMoved).find(isMoved)?.[1] ?? unsupported
  const warnings = [...on.map((key) => mark(words.policies[key])), ...words.caveats]
  const isEdited = words.isEdited || !same(values, starts[start].values)
  if (isEdited && !on.length) return {world: words.ifChanged, isSupposed: true, warnings}
  if (!on.length) return {world: words.name, isSupposed: words.isSupposed, warnings}
  const {withAll, withPart} = words.policies[on[0]]
  const world = on.length > 1 ? words.withSeveral : doses[on[0]] < 1 ? withPart : withAll
  return {world: world + (isEdited ? words.andMore : ""), isSupposed: true, warnings}
}

export function liveScene(contents, pairs, solver) {
  const {kernel} = contents

  function edit(settings, changes) {
    const next = changed(contents, settings, changes)
    solver.valuesOf(next)
    return next
  }
  function hintsOf({start, doses}, values) {
    const hints = Object.entries(kernel.hints).map(([name, hint]) => [name, workOut(hint, {values})])
    const moved = contents.starts[start].policies.flatMap(({key, moves}) => (doses[key] ? Object.keys(moves) : []))
    const byPolicies = moved.map((name) => [name, `Policies move it to ${showValue(controlOf(contents, name), values[name])}`])
    return Object.fromEntries([...hints, ...byPolicies])
  }
  function frame(settings) {
    const [now, before] = [solver.solve(settings), solver.solveStart(settings.baseline)]
    const hints = hintsOf(settings, now.values)
    if (now.failure) return {hints, failure: now.failure}
    if (before.failure) return {hints, failure: "The baseline has no equilibrium. Choose another baseline."}
    const [pair, isBaseline] = [pairs[settings.start][settings.baseline], same(now.values, before.values)]
    const {warnings, ...world} = worldOf(contents, settings)
    const framing = {...world, compared: pair.compared}
    const tables = {values: now.values, outcome: now.outcome, baselineValues: before.values, baselineOutcome: before.outcome, framing}
    const figure = ({format: spec, change, ...words}) => ({
      ...words,
      value: format(now.outcome[words.name], spec),
      change: isBaseline ? "" : format(workOut(change, tables), `+${spec}`).replace("%", " pts"),
    })
    const number = (slot) => {
      const value = slot < now.flat.length ? now.flat[slot] : before.flat[slot - now.flat.length]
      return Number.isFinite(value) ? value : null
    }
    const [sentence, whose, notes, note] = [pair.sentence, pair.whose, kernel.notes, kernel.note].map((formula) => workOut(formula, tables))
    const headline = {sentence, whose, notes: [[...warnings, notes].filter(Boolean).join(" ")], figures: pair.figures.map(figure)}
    return {hints, note, headline, cards: filled(isBaseline ? pair.alone : pair.against, "$", number)}
  }
  return {isLive: true, edit, frame, stopsOf: (_settings, name) => (kernel.fixed.includes(name) ? [] : null)}
}
