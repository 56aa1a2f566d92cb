// Sends slider moves one at a time. Moves made while one is being drawn merge into the next, so no backlog can form.
const BUSY_AFTER_MS = 300

export class Edits {
  #send
  #onBusy
  #waiting = null
  #ticket = 0
  #inFlight = null
  #busyTimer

  constructor(send, onBusy) {
    this.#send = send
    this.#onBusy = onBusy
  }

  get idle() {
    return !this.#inFlight && this.#waiting === null
  }

  get ticket() {
    return this.#ticket
  }

  // For an edit, or its answer, that got lost. Edits set values outright, so one that arrives twice does no harm.
  resend(ticket) {
    if (!this.#inFlight || ticket !== this.#ticket) return
    const [lost, later] = [this.#inFlight, this.#waiting]
    this.#inFlight = null
    this.#waiting = lost
    clearTimeout(this.#busyTimer)
    if (later) this.push(later.model, later.changes, later.dragging)
    else this.#flush()
  }

  push(model, changes, dragging) {
    const earlier = this.#waiting?.model === model ? this.#waiting.changes : {}
    this.#waiting = {model, changes: {...earlier, ...changes}, dragging}
    this.#flush()
  }

  acknowledge(ticket) {
    if (!this.#inFlight || ticket !== this.#ticket) return
    this.#inFlight = null
    clearTimeout(this.#busyTimer)
    if (this.#waiting === null) this.#onBusy(false)
    this.#flush()
  }

  #flush() {
    if (this.#inFlight || this.#waiting === null) return
    const edit = this.#waiting
    this.#waiting = null
    this.#inFlight = edit
    this.#busyTimer = setTimeout(() => this.#onBusy(true), BUSY_AFTER_MS)
    this.#send({...edit, ticket: ++this.#ticket})
  }
}
