import { expect, test } from "vitest";
import { formatNumber, parseNumber } from "./numbers";

test.each([
  ["12", ".", 12], [" -0.5 ", ".", -0.5], [".5", ".", 0.5], ["3.", ".", 3], ["+007", ".", 7], ["1e3", ".", 1000],
  ["12,5", ",", 12.5], ["12.5", ",", 12.5], ["١٢٫٥", "٫", 12.5], ["−4", ".", -4], ["", ".", null],
  // A guess could be wrong a thousand times over, so these go to the server as text, and are refused.
  ["1,000", ".", "1,000"], ["1.000,5", ",", "1.000,5"], ["-", ".", "-"], ["ten", ".", "ten"],
])("%j with the mark %j is %j", (typed, mark, value) => {
  expect(parseNumber(typed, mark)).toBe(value);
});

test("digits that a double cannot hold are kept", () => {
  expect(formatNumber(parseNumber("9007199254740993"))).toBe("9007199254740993");
});
