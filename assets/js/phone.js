// A student's answering page: it follows the class's step, and sends one answer. dashboard/room/routes.py serves it.
import {byId, setText} from "./dom.js"
import {rightAnswer, verdictText} from "./lesson_parts.js"
import {openLine} from "./phone_line.js"
import {tallyRows} from "./tally.js"

const JOINED = "gaplab-joined" // the dashboard offers the way back while this is set

const buttons = [...byId("answers").children]
const labels = Object.fromEntries(buttons.map((button) => [button.value, button.textContent]))
let view = {}
let unsent = null // the student's answer and its question's number, until the server has heard it
let missed = null // an answer that the server heard too late

function show(next) {
  if (String(next.position) !== String(view.position)) {
    scrollTo(0, 0)
    missed = null
  }
  view = next
  const {verdict} = view
  setText(byId("trouble"), "")
  setText(byId("place"), view.lesson ? `${view.lesson} · step ${view.position.join(" of ")}` : "")
  setText(byId("title"), view.title ?? "You have joined")
  setText(byId("text"), view.text ?? "The lesson will appear here when it begins.")
  setText(byId("question"), view.question ?? "")
  byId("quiz").hidden = !view.question
  byId("answers").hidden = Boolean(verdict)
  showAnswer()
  setText(byId("reveal"), verdict ? verdictText(verdict) : "")
  byId("tally").replaceChildren(...(verdict ? tallyRows(labels, verdict.tally, rightAnswer(verdict)) : []))
  byId("class-said").hidden = !verdict
}

function showAnswer() {
  const {verdict, mine} = view
  const sending = unsent && unsent.number === view.number ? unsent.answer : null
  for (const button of buttons) {
    button.disabled = !view.open
    button.setAttribute("aria-pressed", button.value === mine)
    button.classList.toggle("sending", button.value === sending)
  }
  setText(byId("status"), verdict ? outcome(verdict, mine) : sending ? `Sending “${labels[sending]}”…` : receipt(view))
  byId("status").className = !verdict ? "" : mine === rightAnswer(verdict) ? "outcome right" : "outcome"
  const which = missed?.number === view.number ? "" : " to an earlier question"
  setText(byId("missed"), missed ? `Your answer${which}, “${labels[missed.answer]}”, arrived too late to count.` : "")
}

function settle(isCounted) {
  ;[missed, unsent] = [isCounted ? null : unsent, null]
  showAnswer()
}

function receipt({mine, open}) {
  if (!mine) return "Choose one. Nobody sees who answered what."
  return open ? "Your answer is in. You can change it until the reveal." : "Your answer from before the reveal stands."
}

function outcome({answer, doubt}, mine) {
  if (!mine) return "No answer of yours was counted."
  return `${doubt ? "No answer is wrong here" : mine === answer ? "Right" : "Not quite"}: you said “${labels[mine]}”.`
}

// A student can still choose while the page reconnects: the answer waits.
function showTrouble(why, isOver) {
  setText(byId("trouble"), why)
  if (!isOver) return
  ;[unsent, view.open] = [null, false]
  showAnswer()
  if (!view.verdict) setText(byId("status"), "")
  byId("explore").href = "../"
  remember((storage) => storage.removeItem(JOINED))
}

function remember(change) {
  try {
    change(sessionStorage)
  } catch {
    // Storage is blocked; Back still leads here.
  }
}

const send = openLine({onView: show, onDelivered: settle, onTrouble: showTrouble})
for (const button of buttons) {
  button.addEventListener("click", () => {
    ;[unsent, missed] = [{number: view.number, answer: button.value}, null]
    send(unsent)
    showAnswer()
  })
}
byId("explore").href = `${location.pathname}/explore`
remember((storage) => storage.setItem(JOINED, location.pathname))
