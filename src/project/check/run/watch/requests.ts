import { AsyncLocalStorage } from "node:async_hooks";
import { type Dataverse, internalsOf, type RequestProblem } from "../../../../testing/dataverse/door.js";
import { type FormState, messageOf } from "../../../../testing/xrm/door.js";
import { judgeEmptyId, judgeRequest, judgeUnknownTable } from "../../blame/failed-request.js";
import type { Frame } from "../../blame/frame.js";
import type { Verdict } from "../../finding.js";
import { watchList, watchReply } from "./replies.js";
import { intercept, type Witness } from "../witness.js";

const UNKNOWN_TABLE = /^The (?:entity "(.*?)" cannot be found|organisation has no table "(.*?)")/;
const BY_ID = ["updateRecord", "deleteRecord", "retrieveRecord"];
const BY_TABLE = [...BY_ID, "createRecord", "retrieveMultipleRecords"];
/** The code with which a plug-in, and so a project's custom API, refuses. */
const PLUG_IN_REFUSAL = /Microsoft\.Dynamics\.CRM\.\w+_|\/[a-z\d]+_\w*[A-Z]\w*(\(.*\))?$/;

/** The script's call behind a request, which the stack no longer shows when the request fails. */
const caller = new AsyncLocalStorage<() => Frame[]>();

/** Reports each request of a script that fails, whether or not the script goes on to catch that. */
export class RequestWatch {
  /** The last failure of a request that the form itself sent, for a search or a save. */
  ownProblem: RequestProblem | undefined;
  readonly stop: () => void;

  constructor(
    form: FormState,
    org: Dataverse,
    private readonly witness: Witness,
  ) {
    this.stop = internalsOf(org).onProblem((problem) => this.#onProblem(problem));
    const backend = form.requireBackend("a check");
    const { WebApi, Utility } = form.xrm;
    intercept(backend, "sendNow", (send) => this.#asCaller(send));
    intercept(backend, "fetch", (send) => (this.#asCaller(send) as Promise<Response>).then(this.#watchJson));
    for (const api of [WebApi, WebApi.online]) {
      for (const name of ["execute", "executeMultiple"]) intercept(api, name, (send) => this.#execute(send));
      for (const name of BY_TABLE) this.#watchTable(api, name, org);
      intercept(api, "retrieveMultipleRecords", (send) =>
        (send() as Promise<object>).then((list) => watchList(list, "entities", witness.evidence)),
      );
    }
    intercept(Utility, "invokeProcessAction", (send) => this.#execute(send));
    this.#watchTable(Utility, "getEntityMetadata", org);
  }

  judge(problem: RequestProblem): Verdict {
    return judgeRequest(problem, this.witness.evidence.gaps.at(-1), this.witness.subject);
  }

  #asCaller(send: () => unknown): unknown {
    return caller.run(this.witness.evidence.moment(caller.getStore()).frames, send);
  }

  /** A request may name a table anywhere in it, and one that the app does not know is refused before it is sent. */
  #execute(send: () => unknown): Promise<unknown> {
    const { evidence, subject } = this.witness;
    const { frames } = evidence.moment();
    return (this.#asCaller(send) as Promise<unknown>).catch((error: unknown) => {
      const [message = "", ofRow, ofParameter] = UNKNOWN_TABLE.exec(messageOf(error)) ?? [];
      if (message) this.#report(judgeUnknownTable(ofRow ?? ofParameter!, subject), message, frames);
      throw error;
    });
  }

  readonly #watchJson = (response: Response): Response => {
    const watch = (reply: unknown): unknown => watchReply(reply, this.witness.evidence);
    intercept(response, "json", (read) => (read() as Promise<unknown>).then(watch));
    return response;
  };

  /** A table that the app does not know is refused without a request. */
  #watchTable(api: object, method: string, org: Dataverse): void {
    const { evidence, subject } = this.witness;
    intercept(api, method, (send, [table, id]) => {
      if (!internalsOf(org).findTable(String(table).toLowerCase()))
        this.#report(judgeUnknownTable(String(table), subject), `"${table}" cannot be found`, evidence.moment().frames);
      else if (id === "" && BY_ID.includes(method))
        this.#report(judgeEmptyId(method, evidence.gaps.at(-1)), "", evidence.moment().frames);
      return this.#asCaller(send);
    });
  }

  #onProblem(problem: RequestProblem): void {
    const { evidence } = this.witness;
    if (problem.isQuiet) this.#onOwnProblem(problem);
    else if (problem.kind === "refused" && PLUG_IN_REFUSAL.test(new URL(problem.request.url).pathname))
      this.#report(
        { kind: "missing-data", problem: `A custom API refuses the made-up values: ${problem.message}` },
        problem.message,
        evidence.moment(caller.getStore()).frames,
      );
    else this.#report(this.judge(problem), problem.message, evidence.moment(caller.getStore()).frames);
  }

  /** It is reported only if it reaches a script, as through a save or a subgrid's filter. */
  #onOwnProblem(problem: RequestProblem): void {
    this.ownProblem = problem;
    if (problem.kind === "refused") return;
    const verdict = this.judge(problem);
    if (verdict.kind !== "error") this.witness.evidence.lacks.set(problem.message, verdict);
  }

  /** What fails because of a refused request is no second error. */
  #report(verdict: Verdict, message: string, frames: () => Frame[]): void {
    const { evidence } = this.witness;
    evidence.explain(message);
    evidence.addGap(verdict, frames);
    this.witness.report(verdict, frames());
  }
}
