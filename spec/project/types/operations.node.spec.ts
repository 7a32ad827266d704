import { evaluate } from "./compiler.js";
import { compileWithDepots, generateDepots } from "./depots.js";

describe("Typed actions and functions", () => {
  const { accepts, refuses, completions } = compileWithDepots();

  it("type the request, the binding and the response", () => {
    accepts(`
      const { fab_Quote, fab_Close, fab_Ping, fab_Find, fab_Rank } = operations;
      same<{ Price: number; Until: Date | null }>()(await fw.callAction(api, fab_Quote, { Seats: 2 }, { boundTo: account }));
      fw.callAction(loose, fab_Quote, { Seats: 2, Depot: anyRow, From: new Date(), Copies: [contact] }, { boundTo: anyRow, signal });
      fw.callAction(api, fab_Quote, { Seats: 2, Depot: form.getAttribute("fab_depotid").getValue() }, { boundTo: account });
      fw.callAction(api, fab_Quote, { Seats: 2, Depot: { entityType: "fab_depot", fab_seats: 1 } }, { boundTo: account });
      fw.callAction(api, fab_Quote, typeOf<any>(), { boundTo: typeOf<any>() });
      fw.callAction(api, fab_Close, {}, { boundTo: "fab_depot" });
      same<{ value: string }>()(await fw.callFunction(api, fab_Ping));
      fw.callFunction(api, fab_Find, { Mode: "Exact", Text: id });
      same<number>()((await fw.callFunction(api, fab_Rank, {}, { boundTo: account })).value);
      same<"contact" | undefined>()((await fw.callFunction(api, fab_Rank, {}, { boundTo: contact })).value[0]?.entityType);
    `);
    const quote = (rest) => `fw.callAction(api, operations.fab_Quote, ${rest});`;
    refuses(
      [quote("{ Seats: 1, Dept: depot }, { boundTo: account }"), "there is no parameter Dept"],
      [quote("{}, { boundTo: account }"), "'Seats' is missing"],
      [quote("{ Seats: 1, Depot: team }, { boundTo: account }"), `'"team"' is not assignable`],
      [quote("{ Seats: 1, Depot: { fab_seats: 1 } }, { boundTo: account }"), `Lookup<"fab_depot">`],
      [quote("{ Seats: 1 }, { boundTo: contact }"), `'"contact"' is not assignable to type '"account"'`],
      [quote("{ Seats: 1 }"), "needs the option boundTo"],
      [`fw.callAction(api, operations.fab_Ping);`, "this is a function: use callFunction"],
      [`fw.callFunction(api, operations.fab_Find);`, "this operation needs parameters"],
      [`fw.callFunction(api, operations.fab_Find, { Mode: "Loose", Text: "" });`, `"Loose"`],
      [`fw.callFunction(api, operations.fab_Ping, {}, { boundTo: account });`, "this operation is not bound"],
    );
    expect(completions(`fw.callFunction(api, operations.fab_Find, { ‸ })`)).toEqual(["Mode", "Text"]);
  });

  it("can be declared by hand, or not at all", () => {
    accepts(`
      const Score: fw.OperationDefinition<{ kind: "function"; request: { Top?: number }; response: { Score: number } }> = { name: "fab_Score" };
      same<{ Score: number }>()(await fw.callFunction(api, Score));
      same<fw.Row>()(await fw.callAction(api, "fab_Any", { Thing: 1 }, { boundTo: anyRow }));
      same<fw.Row>()(await fw.callFunction(loose, { name: "fab_Any", parameters: { Day: "Edm.Date" } }, { Day: new Date() }));
      same<fw.Row>()(await fw.callFunction(loose, "WhoAmI"));
    `);
  });

  it("carry only the types that encoding needs", () => {
    const { fab_Quote, fab_Find, fab_Ping } = evaluate(generateDepots().get("operations.ts"));
    expect(fab_Quote).toEqual({
      name: "fab_Quote",
      parameters: { Depot: "mscrm.fab_depot", From: "Edm.Date" },
      returns: { Until: "Edm.DateTimeOffset" },
    });
    expect(fab_Find).toEqual({ name: "fab_Find", parameters: { Mode: "mscrm.Mode", Text: "Edm.String" } });
    expect(fab_Ping).toEqual({ name: "fab_Ping" });
  });
});
