// Presenter mode: the Lessons tab alone, as a slide. The server keeps it in the link.
import {byId, setText, whenChanged} from "./dom.js"

export const isPresenting = () => document.body.classList.contains("presenting")

// Returns the function that shows whether it is on.
export function startPresenter(send) {
  const button = byId("present")
  button.addEventListener("click", () => send("present", {on: !isPresenting()}))
  document.addEventListener("keydown", (event) => {
    if (event.key === "Escape" && isPresenting() && !document.querySelector("dialog[open]")) send("present", {on: false})
  })
  return whenChanged((on) => {
    document.body.classList.toggle("presenting", on)
    setText(button, on ? "Stop presenting" : "Present")
  })
}
