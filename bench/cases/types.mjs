import { ms, times } from "../report.mjs";
import { measureTypeCheck } from "../types.mjs";

const RUNS = 5;

export async function measure() {
  const result = await measureTypeCheck({ runs: RUNS });
  const row = result
    ? [ms(result.typed), ms(result.empty), times(result.ratio)]
    : ["Not measured: the real metadata is missing"];
  return {
    title: "Type check",
    method:
      "`tsc` over a script with the types of a real organisation's tables and operations, and over an empty script " +
      `with \`@types/xrm\`. Medians of ${RUNS} runs.`,
    table: [["With generated types", "Empty script", "Ratio"], row],
  };
}
