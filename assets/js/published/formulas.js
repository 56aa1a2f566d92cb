// Works out the formulas of dashboard/export/published/formulas.py, as Python would.
import {decimalsOf, showNumber} from "../charts/numbers.js"

export const same = (one, other) => Object.keys(one).every((name) => one[name] === other[name])
const isEqual = (a, b) => (typeof a === "boolean" || typeof b === "boolean" ? Number(a) === Number(b) : a === b)

const OPERATIONS = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "**": (a, b) => a ** b,
  "<": (a, b) => a < b,
  "<=": (a, b) => a <= b,
  ">": (a, b) => a > b,
  ">=": (a, b) => a >= b,
  "==": isEqual,
  "!=": (a, b) => !isEqual(a, b),
  negate: (a) => -a,
  abs: Math.abs,
  log: Math.log,
  exp: Math.exp,
  expm1: Math.expm1,
  round,
  format,
  lacks: (a) => !Number.isFinite(a),
  join: (...parts) => parts.join(""),
}

// `tables` holds what the formula reads, such as the values and the outcome.
export function workOut(formula, tables) {
  if (!Array.isArray(formula)) return formula
  const [operation, first, second, third] = formula
  if (operation === "if") return workOut(workOut(first, tables) ? second : third, tables)
  if (operation === "read") return tables[first][second]
  if (operation === "same") return same(tables[first], tables[second])
  return OPERATIONS[operation](...formula.slice(1).map((part) => workOut(part, tables)))
}

// An exact half goes to the even neighbour. Only a whole multiple of 2^-(digits + 1) can be one.
function round(value, digits = 0) {
  const scale = 10 ** digits
  if (digits < 0) return round(value / 10 ** -digits) * 10 ** -digits
  const isHalf = Math.abs((value * 2 ** (digits + 1)) % 2) === 1
  return isHalf ? (2 * Math.round((value * scale) / 2)) / scale : Number(value.toFixed(digits))
}

function toFigures(value, figures) {
  const digits = figures - 1 - Number(value.toExponential().split("e")[1])
  return digits > 100 ? value : round(value, digits) // the most that toFixed takes
}

export function format(value, spec) {
  if (typeof value === "string") return value
  if (!Number.isFinite(value)) return showNumber(value, spec)
  const digits = decimalsOf(spec)
  if (spec.endsWith("e")) return toFigures(value, digits + 1).toExponential(digits).replace(/[+-](?=\d$)/, "$&0")
  if (spec.endsWith("%")) return showNumber(round(100 * value, digits) / 100, spec)
  return showNumber(spec.endsWith("f") ? round(value, digits) : toFigures(value, digits || 6), spec)
}
