// A lesson's step, with the class's answers if there is one. Play sweeps its slider.
import {listenToClicker} from "./clicker.js"
import {makeControl} from "./control.js"
import {el, setText, watchState, whenChanged} from "./dom.js"
import {current} from "./frame.js"
import {ANSWERS, rightAnswer, sweepOnClick, verdictText} from "./lesson_parts.js"
import {startMenu} from "./menu.js"
import {clearNotice} from "./notices.js"
import {isPresenting} from "./presenter.js"
import {tallyRows} from "./tally.js"
import {filePicker} from "./upload.js"

const LEAST_FIT = 0.6 // of a slide's type size; words that need less than this scroll
const HANDOUTS = {pptx: "PowerPoint slides", slides: "Slides to print", worksheet: "Worksheet", answers: "Answer key"}

export function lessonCard({model}) {
  const listening = new AbortController()
  const player = makePlayer(listening.signal)
  const send = (action, details) => {
    player.stop()
    clearNotice()
    model.send_msg({action, ...details})
  }
  const list = el("select", {"aria-label": "Lesson", onchange: () => send("choose", {key: list.value})})
  const picker = filePicker(".toml", () => JSON.parse(model.state).fileLimit, send)
  const item = ([kind, label]) => el("button", {onclick: () => current.send("handOut", {kind})}, label)
  const handouts = Object.entries(HANDOUTS).map(item)
  const opener = (when) => el("button", {class: when, onclick: () => picker.click()}, "Open your own")
  const items = el("div", {}, ...handouts, item(["template", "Lesson template"]), opener("if-narrow"))
  const heading = el("summary", {}, "Handouts", el("span", {class: "if-wide"}, " and template"))
  const menu = startMenu(el("details", {class: "own handouts"}, heading, items))
  const back = el("button", {onclick: () => send("go", {by: -1})}, "← Back")
  const next = el("button", {class: "primary", onclick: () => send("go", {by: 1})})
  const [position, title, text, question] = [el("span", {class: "position"}), el("h3"), el("p", {class: "text"}), el("b")]
  const reveal = el("p", {class: "reveal", role: "status"})
  const guesses = Object.entries(ANSWERS).map(([answer, label]) =>
    el("button", {"data-answer": answer, onclick: () => send("guess", {answer})}, label),
  )
  const [tally, answered] = [el("ul", {class: "tally", "aria-label": "The class's answers"}), el("span", {class: "answered"})]
  const quiz = el("div", {class: "quiz"}, question, ...guesses, tally, answered)
  const step = el("div", {class: "step"}, el("div", {class: "words"}, title, text), quiz, reveal, player.element)
  const element = el(
    "div",
    {class: "lesson"},
    el("div", {class: "bar"}, list, opener("own if-wide"), picker, menu, position, back, next),
    step,
  )
  let shown

  function fitSlide() {
    element.classList.toggle("slide", isPresenting())
    for (let fit = 1; fit >= LEAST_FIT; fit -= 0.03) {
      step.style.setProperty("--fit", fit)
      if (!isPresenting() || step.scrollHeight <= step.clientHeight + 1) break
    }
  }
  // With a class, the press before the reveal shows its answers.
  const drawClass = whenChanged(([room, open, right]) => {
    const isCounting = open && Number.isInteger(room?.answered)
    setText(next, isCounting && !room.tally ? "Show answers →" : open ? "Reveal →" : "Next →")
    setText(answered, isCounting ? `${room.answered} answered, ${room.size} here` : "")
    tally.replaceChildren(...(room?.tally ? tallyRows(ANSWERS, room.tally, right) : []))
    element.classList.toggle("tallied", Boolean(room?.tally))
    fitSlide()
  })
  const showClass = () =>
    drawClass([current.state?.room, Boolean(shown.question) && !shown.verdict, rightAnswer(shown.verdict), isPresenting()])

  const showList = whenChanged((lessons) => list.replaceChildren(...lessons.map(([value, name]) => el("option", {value}, name))))
  watchState(model, (state) => {
    const [number, count] = state.position
    const open = Boolean(state.question) && !state.verdict
    showList(state.lessons)
    Object.assign(list, {value: state.key, title: state.summary})
    for (const button of handouts) button.disabled = !state.key // the tour has none
    setText(position, `Step ${number} of ${count}`)
    setText(title, state.title)
    setText(text, state.text)
    setText(question, state.question)
    setText(reveal, state.verdict ? verdictText(state.verdict) : "")
    element.classList.toggle("revealed", Boolean(state.verdict))
    element.classList.toggle("asked", Boolean(state.question))
    quiz.hidden = !state.question
    for (const button of guesses) button.classList.toggle("right", button.dataset.answer === rightAnswer(state.verdict))
    back.disabled = number === 1 && !state.verdict
    next.disabled = number === count && !open
    player.use(open ? "" : state.play, state.model) // playing would give the answer away
    // On a phone the card and its first chart fill the screen.
    if (shown && matchMedia("(max-width: 800px)").matches && !isPresenting()) element.scrollIntoView()
    shown = state
    showClass()
    fitSlide()
  })

  current.changed.addEventListener("change", showClass, {signal: listening.signal})
  listenToClicker(element, (by) => send("go", {by}), listening.signal)
  const resizing = new ResizeObserver(() => requestAnimationFrame(fitSlide))
  resizing.observe(element)
  model.on("remove", () => {
    resizing.disconnect()
    player.stop()
    listening.abort()
  })
  return element
}

function makePlayer(signal) {
  const button = el("button", {class: "play"}, "▶ Play")
  const slot = el("div")
  const element = el("div", {class: "player"}, slot, button)
  let [control, wanted, shown] = [null, ["", ""], null]
  const stop = sweepOnClick(button, () => control.field)

  function update() {
    const [name, model] = wanted
    const spec = current.state?.settings.model === model && current.setup.controls.find((spec) => spec.name === name)
    if (spec !== shown) {
      stop()
      shown = spec
      control = spec ? makeControl(spec, current.editorFor(model)) : null
      slot.replaceChildren(control?.element ?? "")
    }
    element.hidden = !control
    control?.show(current.state.settings, current.isIdle())
  }
  current.changed.addEventListener("change", update, {signal})
  const use = (...slider) => {
    wanted = slider
    update()
  }
  return {element, stop, use}
}
