// A browser moves a slider as soon as a finger lands on it, even one that goes on to scroll the page.
const DECIDED_PX = 8

// Holds a range still until the finger has moved sideways, or has lifted as a tap.
export function ignoreScrollingSwipes(range) {
  let touch = null
  const on = (name, listener) => range.addEventListener(name, listener, {capture: true, passive: true})
  function admit() {
    const {wanted} = touch
    touch = null
    if (wanted === undefined) return
    range.value = wanted
    range.dispatchEvent(new Event("input"))
  }

  on("pointerdown", ({pointerType, clientX: x, clientY: y}) => {
    touch = pointerType === "touch" ? {x, y, value: range.value} : null
  })
  on("pointermove", ({clientX, clientY}) => {
    if (touch && Math.abs(clientX - touch.x) > Math.max(DECIDED_PX, Math.abs(clientY - touch.y))) admit()
  })
  on("pointerup", ({clientY}) => touch && Math.abs(clientY - touch.y) <= DECIDED_PX && admit())
  for (const name of ["input", "change"]) {
    on(name, (event) => {
      if (!touch) return
      event.stopImmediatePropagation()
      if (name === "input") touch.wanted = range.value
      range.value = touch.value
    })
  }
  // Not at pointercancel: the slider follows the finger until it lifts.
  for (const name of ["touchend", "touchcancel"]) {
    on(name, () => {
      const ended = touch
      setTimeout(() => (touch = touch === ended ? null : touch))
    })
  }
}
