// A lesson's steps and questions. Arrow keys step through it, and Play sweeps its slider.
import {listenToClicker} from "../clicker.js"
import {byId, el, setText} from "../dom.js"
import {ANSWERS, rightAnswer, sweepOnClick, verdictText} from "../lesson_parts.js"
import {clearNotice} from "../notices.js"
import {withChanges, writeFragment} from "./fragment.js"
import {makeRow} from "./rows.js"
import {controlOf, opened, quoted} from "./settings.js"

export const STEP = "lesson.step"
const REVEALED = "lesson.revealed"

export function makeLesson(contents, sceneOf, stage) {
  const {steps} = contents
  const scenes = steps.map((step) => sceneOf(step.scene))
  let [index, revealed, guess, settings, row] = [0, false, "", null, null]
  const isAsking = () => Boolean(steps[index].question) && !revealed

  const back = el("button", {onclick: () => go(-1)}, "← Back")
  const next = el("button", {class: "primary", onclick: () => go(1)})
  const play = el("button", {}, "▶ Play")
  const stop = sweepOnClick(play, () => row.field)
  const [position, title, text, question] = [el("span", {class: "position"}), el("h3"), el("p"), el("b")]
  const guesses = Object.entries(ANSWERS).map(([answer, label]) =>
    el("button", {"data-answer": answer, onclick: () => isAsking() && moveTo(index, true, answer)}, label),
  )
  const [quiz, reveal] = [el("div", {class: "quiz"}, question, ...guesses), el("p", {class: "reveal"})]
  const [slot, stops] = [el("div"), el("p", {class: "stops"}, "The slider stops at values that were solved beforehand.")]
  const player = el("div", {class: "player"}, slot, play, stops)
  const words = el("div", {class: "words", "aria-live": "polite"}, title, text, quiz, reveal)
  const element = el("section", {class: "lesson", "aria-label": "Lesson"}, el("div", {class: "bar"}, position, back, next), el("div", {class: "step"}, words, player))
  byId("panel").prepend(element)
  listenToClicker(element, go)

  // A reveal is a stop of its own, so one press too many can be taken back.
  function go(by) {
    if (by > 0 ? isAsking() : revealed) moveTo(index, by > 0)
    else if (steps[index + by]) moveTo(index + by, by < 0)
  }
  function moveTo(...place) {
    clearNotice()
    enter(...place)
    show()
    writeFragment(parts())
  }
  // A question's sliders move only on the reveal, and its slider would give the answer away.
  function enter(number, isRevealed, answer = "") {
    stop()
    const step = steps[number]
    index = number
    revealed = isRevealed && Boolean(step.question)
    guess = answer
    settings = opened(contents, isAsking() ? step.before : step.after, step.before)
    const stored = step.play && !isAsking() ? scenes[index].stopsOf(settings, step.play) : []
    row = stored?.length === 0 ? null : makeRow(contents, controlOf(contents, step.play), stored, edit)
    slot.replaceChildren(row?.element ?? "")
  }
  function edit(changes, dragging) {
    settings = stage.edited(scenes[index], settings, changes)
    show(dragging)
    writeFragment(parts())
  }
  function show(dragging) {
    const step = steps[index]
    const hints = stage.show(scenes[index], settings, "stage", dragging, step.held)
    row?.show(settings, hints)
    setText(position, `Step ${index + 1} of ${steps.length}`)
    setText(title, step.title)
    setText(text, step.text)
    setText(question, step.question)
    setText(next, isAsking() ? "Reveal →" : "Next →")
    setText(reveal, revealed ? verdictText({answer: step.answer, guess, text: step.reveal, doubt: step.doubt}) : "")
    for (const button of guesses) button.classList.toggle("right", revealed && button.dataset.answer === rightAnswer(step))
    quiz.hidden = !step.question
    player.hidden = !row
    stops.hidden = scenes[index].isLive
    back.disabled = index === 0 && !revealed
    next.disabled = index === steps.length - 1 && !isAsking()
    byId("try-policies").hidden = true
  }

  function parts() {
    const {play: name} = steps[index]
    return {[STEP]: index + 1, ...(revealed && {[REVEALED]: true}), ...(row && {[name]: settings.values[name]})}
  }
  function restore({[STEP]: number = "1", [REVEALED]: isRevealed, ...changes}, ignored) {
    const isKnown = /^\d+$/.test(number) && Boolean(steps[number - 1])
    if (!isKnown) ignored.push(`This lesson has no step ${quoted(number)}.`)
    enter(isKnown ? number - 1 : 0, isKnown && isRevealed === "true")
    for (const [name, value] of Object.entries(changes)) {
      if (row && name === steps[index].play) settings = withChanges(contents, scenes[index], settings, {[name]: value}, ignored)
      else ignored.push(`This step has no slider for ${quoted(name)}.`)
    }
  }
  enter(0, false)
  return {element, show, stop, parts, restore}
}
