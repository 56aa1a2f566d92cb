// Python's number formats, such as ".2f", ",.0f" and "+.1%", as engine/declarations.py shows them.
const MISSING = "n/a"
const formatters = new Map()

export const decimalsOf = (format) => Number(format.match(/\.(\d+)/)?.[1] ?? 0)
export const isPercent = (format) => format.endsWith("%")
export const isKnown = (value) => Number.isFinite(value)

export function showNumber(value, format, extraDecimals = 0) {
  if (!isKnown(value)) return MISSING
  const key = `${format} ${extraDecimals}`
  if (!formatters.has(key)) formatters.set(key, formatter(format, decimalsOf(format) + extraDecimals))
  const text = formatters.get(key).format(Math.abs(value) * (isPercent(format) ? 100 : 1))
  const sign = !/[1-9]/.test(text) ? "" : value < 0 ? "−" : format.startsWith("+") ? "+" : ""
  return sign + text + (isPercent(format) ? "%" : "")
}

function formatter(format, digits) {
  const precision = format.endsWith("g")
    ? {maximumSignificantDigits: digits || 6}
    : {minimumFractionDigits: digits, maximumFractionDigits: digits}
  return new Intl.NumberFormat("en-US", {useGrouping: format.includes(","), ...precision})
}
