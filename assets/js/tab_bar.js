// The row of tabs, with the usual arrow keys. The tabs inside "More" get a second row while one of them is open.
import {byId, el} from "./dom.js"

const MORE = "more"

export function makeTabBar(open) {
  const [bar, innerBar] = [byId("tabs"), byId("inner-tabs")] // a published file has no second row
  let [inner, lastInner, shown] = [[], null, null]
  for (const row of [bar, innerBar]) row?.addEventListener("keydown", moveAlong)

  const button = ([key, title]) => el("button", {role: "tab", "data-key": key, onclick: () => open(key === MORE ? lastInner : key)}, title)
  const group = ([heading, tabs]) => el("div", {role: "none"}, el("span", {"aria-hidden": "true"}, heading), ...tabs.map(button))
  return {
    // Each tab is [key, title], and each group of those inside is [heading, tabs].
    setUp(tabs, groups = []) {
      inner = groups.flatMap(([, members]) => members.map(([key]) => key))
      ;[lastInner, shown] = [inner[0], null]
      bar.replaceChildren(...[...tabs, ...(inner.length ? [[MORE, "More"]] : [])].map(button))
      innerBar?.replaceChildren(...groups.map(group))
    },
    show(key) {
      if (key === shown) return
      shown = document.body.dataset.tab = key
      const isInside = inner.includes(key)
      select(bar, isInside ? MORE : key)
      if (innerBar) innerBar.hidden = !isInside
      if (!isInside) return
      lastInner = key
      select(innerBar, key)
    },
  }
}

const tabsOf = (row) => [...row.querySelectorAll("[role=tab]")]

function select(row, key) {
  for (const tab of tabsOf(row)) {
    const selected = tab.dataset.key === key
    tab.setAttribute("aria-selected", selected)
    tab.tabIndex = selected ? 0 : -1
    if (selected) byId("panel").setAttribute("aria-label", tab.textContent)
  }
}

function moveAlong(event) {
  const tabs = tabsOf(event.currentTarget)
  const at = tabs.indexOf(event.target)
  const next = {ArrowRight: at + 1, ArrowLeft: at - 1, Home: 0, End: -1}[event.key]
  if (next === undefined) return
  event.preventDefault()
  const tab = tabs.at(next % tabs.length)
  tab.focus()
  tab.click()
}
