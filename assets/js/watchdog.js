// While the page waits for the server, it asks now and then whether the server is still there.
const NUDGE_EVERY_MS = 4000
const SILENT_AFTER_NUDGES = 5

// Returns the function to call on every sign of life.
export function startWatchdog({isWaiting, nudge, onSilence}) {
  let waited = 0
  setInterval(() => {
    waited = isWaiting() ? waited + 1 : 0
    if (waited > 1) nudge()
    onSilence(waited > SILENT_AFTER_NUDGES + 1)
  }, NUDGE_EVERY_MS)
  return () => {
    waited = 0
    onSilence(false)
  }
}
