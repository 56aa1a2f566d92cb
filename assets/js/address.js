// The address bar follows the settings, so that a reload restores them, and Back returns to the last tab, model or preset.
const DELAY_MS = 150 // browsers limit how often the address may change

// Returns the function that takes each state's link, and the server's name for its entry in the history.
export function startAddress(send, isConnected) {
  let [entry, link, isReturning, timer] = [null, null, false, null]
  function write() {
    clearTimeout(timer)
    timer = null
    history.replaceState({entry}, "", link)
  }

  addEventListener("popstate", ({state}) => {
    if (!state?.entry || state.entry === entry) return // a jump within the page
    clearTimeout(timer)
    ;[entry, link, isReturning, timer] = [state.entry, location.search, true, null]
    if (isConnected()) send("return", {entry, query: link})
    else location.reload()
  })

  return (state) => {
    if (isReturning && state.entry !== entry) return // it was sent before Back was pressed
    isReturning = false
    if (entry === null) {
      ;({entry, link} = state)
      write()
    } else if (state.entry !== entry) {
      if (timer) write()
      ;({entry, link} = state)
      history.pushState({entry}, "", link)
    } else if (state.link !== link) {
      link = state.link
      clearTimeout(timer)
      timer = setTimeout(write, DELAY_MS)
    }
  }
}
