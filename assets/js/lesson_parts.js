// What served and published lessons share: the answers, the verdict's words, and Play.
import {setText} from "./dom.js"

export const ANSWERS = {rises: "It rises", falls: "It falls", unchanged: "No change"}
const SWEEP_MS = 6000

// `doubt` says why the question has no right answer, if it has none.
export function verdictText({answer, guess, text, doubt}) {
  const opening = !guess ? "" : doubt ? "No answer is wrong here." : guess === answer ? "Right." : "Not quite."
  return [opening, text, doubt].filter(Boolean).join(" ")
}

export function rightAnswer(verdict) {
  return verdict?.doubt ? undefined : verdict?.answer
}

// The button sweeps the slider that `fieldOf` gives. Returns the way to stop, which puts the slider back.
export function sweepOnClick(button, fieldOf) {
  let sweep = null
  function start() {
    const [field, began] = [fieldOf(), performance.now()]
    sweep = {field, from: field.value()}
    setText(button, "■ Stop")
    field.hold(true)
    const advance = () => {
      const share = (performance.now() - began) / SWEEP_MS
      field.moveToShare(Math.min(share, 1))
      if (share < 1.1) sweep.frame = requestAnimationFrame(advance)
      else stop()
    }
    advance()
  }
  function stop() {
    if (!sweep) return
    cancelAnimationFrame(sweep.frame)
    sweep.field.release(sweep.from)
    sweep = null
    setText(button, "▶ Play")
  }
  button.addEventListener("click", () => (sweep ? stop() : start()))
  return stop
}
