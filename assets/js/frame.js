// Connects the page around the tabs to its Panel component.
import {startAddress} from "./address.js"
import {startClassroom} from "./classroom.js"
import {byId, el, setText, watchState, whenChanged} from "./dom.js"
import {Edits} from "./edits.js"
import {showHeadline} from "./headline.js"
import {clearNotice, notify, setBanner} from "./notices.js"
import {startPresenter} from "./presenter.js"
import {makeSidebar} from "./sidebar.js"
import {makeTabBar} from "./tab_bar.js"
import {download, showDialog, startToolbar} from "./toolbar.js"
import {startWatchdog} from "./watchdog.js"

const CONNECT_WITHIN_MS = 15_000

// What other parts of the page may use: the latest setup and state, and the way to move a slider.
export const current = {setup: null, state: null, send: null, editorFor: null, isIdle: null, changed: new EventTarget()}

export function frame({model}) {
  let solving = false
  const send = (action, details = {}) => {
    clearNotice()
    model.send_msg({action, ...details})
  }
  const edits = new Edits(
    (edit) => send("edit", edit),
    (busy) => {
      solving = busy
      showWork()
    },
  )
  const markBusy = () => byId("results").setAttribute("aria-busy", !edits.idle)
  // An edit names its own model, since it may be sent after the visitor has moved to another.
  const editorFor = (name) => (changes, dragging) => {
    edits.push(name, changes, dragging)
    markBusy()
  }
  Object.assign(current, {send, editorFor, isIdle: () => edits.idle})
  const sidebar = makeSidebar(send, editorFor)
  const tabBar = makeTabBar((key) => send("tab", {key}))
  startToolbar(send, current)
  const showPresenting = startPresenter(send)
  const showClass = startClassroom(send)
  byId("try-policies").addEventListener("click", () => send("tab", {key: "policies"}))
  let connected = true
  const showAddress = startAddress(send, () => connected)
  const heard = startWatchdog({
    isWaiting: () => connected && (!edits.idle || !(current.state.headline || current.state.failure) || Boolean(current.state.work?.label)),
    nudge: () => model.send_msg({action: "nudge", ticket: edits.ticket}),
    onSilence: whenChanged(showSilence),
  })

  function showWork() {
    const {work, preparing} = current.state
    const compiled = preparing?.compiled
    const waiting = compiled === undefined ? "Preparing the model" : "Compiling the solver, once"
    const label = preparing ? waiting : solving ? "Solving" : (work?.label ?? "")
    const fraction = compiled ?? (label === work?.label ? work.fraction : 0)
    const [text, bar] = byId("work").children
    byId("work").hidden = !label
    setText(text, label && `${label}…`)
    if (fraction > 0) bar.value = fraction
    else bar.removeAttribute("value")
  }

  const parts = {headline: whenChanged(showHeadline), failure: whenChanged(showFailure)}
  function draw() {
    const {setup, state} = current
    if (state?.settings.model !== setup.model) return // the other half of a change of model is next
    edits.acknowledge(state.ack)
    markBusy()
    sidebar.show(state.settings, edits.idle)
    tabBar.show(state.tab)
    parts.headline({headline: state.headline, preparing: state.preparing, failure: state.failure})
    byId("try-policies").hidden = !setup.policies.length || state.tab === "policies" || Boolean(state.headline?.whose)
    parts.failure(state.failure)
    showAddress(state)
    showPresenting(state.presenting)
    showClass(state)
    showWork()
    current.changed.dispatchEvent(new Event("change"))
  }
  const setUp = (setup) => {
    current.setup = setup
    sidebar.setUp(setup)
    tabBar.setUp(setup.tabs, setup.innerTabs)
    const names = setup.policies.flatMap(([, policies]) => policies.map(({name}) => name))
    setText(byId("try-policies"), `Try a policy: ${names.slice(0, 3).join(", ").toLowerCase()} →`)
    setText(byId("caveat"), setup.caveat)
    setText(byId("footnote"), setup.footnote)
    draw()
  }
  watchState(model, setUp, "setup")
  watchState(model, (state) => {
    current.state = state
    heard()
    draw()
  })
  setBanner("connection", null)
  showIgnored(current.state.ignored)

  model.on("msg:custom", (message) => {
    heard()
    if (message.alive && !message.alive.solving) edits.resend(message.alive.ticket)
    if (message.notice) notify(message.notice)
    if (message.download) download(message.download)
    if (message.dialog) showDialog(message.dialog)
  })
  model.document.on_event("connection_lost", () => {
    connected = false
    heard()
    showDisconnected()
  })
  return el("div")
}

export function warnIfNeverConnected() {
  const text = `Still no connection to the server. If this lasts, it may need starting with --allow-origin ${location.host}.`
  setTimeout(() => current.state || setBanner("connection", {text, kind: "warning"}), CONNECT_WITHIN_MS)
}

function showFailure(failure) {
  document.body.classList.toggle("stale", Boolean(failure))
  const text = `${failure} Your settings are kept; the charts are stale and show the last result.`
  if (failure) notify({text, kind: "error"})
  setBanner("failure", failure && {text, kind: "error"})
}

function showIgnored(ignored) {
  if (!ignored.length) return
  const button = el("button", {onclick: () => setBanner("link", null)}, "Dismiss")
  setBanner("link", {text: "Part of this link was ignored.", details: ignored, kind: "warning", button})
}

function showSilence(silent) {
  const text = "The server is not answering. Wait, or reload: your settings will be restored."
  setBanner("silence", silent && {text, kind: "warning", button: reloadButton()})
}

function reloadButton() {
  return el("button", {onclick: () => location.reload()}, "Reload")
}

function showDisconnected() {
  document.body.classList.add("stale", "offline")
  document.querySelector("aside").inert = true
  byId("work").hidden = true
  const button = reloadButton()
  const text = "The connection to the server was lost. Once it is back, reload: your settings will be restored."
  setBanner("connection", {text, kind: "error", button})
  button.focus()
}
