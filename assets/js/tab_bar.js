// The row of tabs, with the usual arrow keys.
import {byId, el} from "./dom.js"

export function makeTabBar(open) {
  const bar = byId("tabs")
  bar.addEventListener("keydown", (event) => {
    const tabs = [...bar.children]
    const at = tabs.indexOf(event.target)
    const next = {ArrowRight: at + 1, ArrowLeft: at - 1, Home: 0, End: -1}[event.key]
    if (next === undefined) return
    event.preventDefault()
    const tab = tabs.at(next % tabs.length)
    tab.focus()
    tab.click()
  })
  return {
    setUp(tabs) {
      const button = ([key, title]) => el("button", {role: "tab", "data-key": key, onclick: () => open(key)}, title)
      bar.replaceChildren(...tabs.map(button))
    },
    show(key) {
      if (document.body.dataset.tab !== key) document.body.dataset.tab = key
      for (const tab of bar.children) {
        const selected = tab.dataset.key === key
        if (selected && tab.ariaSelected !== "true") bar.scrollLeft = tab.offsetLeft - bar.clientWidth / 2
        tab.setAttribute("aria-selected", selected)
        tab.tabIndex = selected ? 0 : -1
        if (selected) byId("panel").setAttribute("aria-label", tab.textContent)
      }
    },
  }
}
