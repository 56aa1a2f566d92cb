// A <details> whose buttons are a menu: a choice, Escape or leaving it closes it.
export function startMenu(menu) {
  const [summary, items] = menu.children
  const close = () => {
    menu.open = false
    summary.focus()
  }
  // Before the button acts, so that a dialog which it opens gives the focus back to the summary.
  items.addEventListener("click", close, {capture: true})
  // Safari does not focus a clicked button, which would close the menu before the click lands.
  items.addEventListener("mousedown", (event) => event.preventDefault())
  menu.addEventListener("keydown", (event) => {
    if (event.key !== "Escape" || !menu.open) return
    event.stopPropagation()
    close()
  })
  menu.addEventListener("focusout", (event) => {
    if (!menu.contains(event.relatedTarget)) menu.open = false
  })
  return menu
}
