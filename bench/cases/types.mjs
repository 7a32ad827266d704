import { ms, target, times } from "../report.mjs";
import { measureTypeCheck } from "../types.mjs";

const RUNS = 5;

export async function measure() {
  const result = await measureTypeCheck({ runs: RUNS });
  const row = result
    ? [ms(result.typed), ms(result.empty), times(result.ratio), target("The type check", "under 3×", result.ratio < 3)]
    : ["Not measured: the real metadata is missing"];
  return {
    title: "Type check",
    method:
      "A whole `tsc` run over a script with the types generated from a real organisation's tables and operations, " +
      "and over an empty script with `@types/xrm`. That metadata is not in the repository: `FORMWRIGHT_DATA` names " +
      `its folder. Medians of ${RUNS} runs.`,
    table: [["With generated types", "Empty script", "Ratio", "Target"], row],
  };
}
