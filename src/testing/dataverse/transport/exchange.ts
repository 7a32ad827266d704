import type { LoggedRequest } from "../dataverse.js";
import { ServiceError } from "../errors.js";
import { createCall, type References } from "../http/call.js";
import type { Message } from "../http/message.js";
import { type BatchItem, isBatch, readBatch } from "../http/read-batch.js";
import { addPreferenceApplied, errorReply, type Reply } from "../http/build-reply.js";
import type { Organisation } from "../organisation.js";
import { runBatch } from "../routes/batch.js";
import { route } from "../routes/route.js";
import { faultReply, type Faults } from "./faults.js";
import { lostConnection } from "./lost-connection.js";

const NO_REFERENCES: References = new Map();

/** Told of the error behind each request, or part of a batch, that fails. */
export type Report = (request: LoggedRequest, error: unknown) => void;

/** One request, from its arrival to its reply or to the loss of its connection. */
export class Exchange {
  readonly #batch: readonly BatchItem[] | ServiceError | undefined;
  #reported: unknown;

  /** A batch is read at once, so that the log and a test's matchers see its parts before it runs. */
  constructor(
    private readonly org: Organisation,
    private readonly message: Message,
    private readonly faults: Faults | undefined,
    private readonly report: Report,
  ) {
    if (!isBatch(message)) return;
    try {
      const items = (this.#batch = readBatch(message));
      message.log.parts = items.flatMap(({ requests }) => requests.map((request) => request.message.log));
    } catch (error) {
      if (!(error instanceof ServiceError)) throw error;
      this.#batch = error;
    }
  }

  /** A batch that turns out not to be simulated is undone whole, since no reply could say which parts had run. */
  run(): Reply {
    const reply = this.org.store.transaction(() => this.#unlessLost());
    if (!reply) throw lostConnection();
    return reply;
  }

  #unlessLost(): Reply | undefined {
    const { log } = this.message;
    try {
      const reply = this.#withFaults(this.message, () => this.#answerWhole());
      return log.lost ? undefined : reply;
    } catch (error) {
      if (log.lost) return undefined;
      throw markedAsFinal(error);
    }
  }

  #answerWhole(): Reply {
    const { org, message } = this;
    const batch = this.#batch;
    if (!batch) return this.#answer(org, message, NO_REFERENCES);
    return this.#orRefusal(message, () => {
      const call = createCall(org, message, NO_REFERENCES);
      if (batch instanceof ServiceError) throw batch;
      return runBatch(call.org, message, batch, (part, references) =>
        this.#withFaults(part, () => this.#answer(call.org, part, references)),
      );
    });
  }

  #withFaults({ log }: Message, run: () => Reply): Reply {
    const fault = this.faults?.takeFault(log);
    const lost = fault && "connectionLost" in fault ? fault.connectionLost : undefined;
    if (lost) log.lost = this.message.log.lost = lost;
    if (lost === "before") throw lostConnection();
    const refusal = fault && "status" in fault ? fault : undefined;
    if (refusal?.afterCommit) run();
    const reply = refusal ? faultReply(refusal) : run();
    log.status = reply.status;
    return reply;
  }

  #answer(org: Organisation, message: Message, references: References): Reply {
    return this.#orRefusal(message, () => {
      const call = createCall(org, message, references);
      const reply = org.store.transaction(() => route(call));
      const { annotations } = call.prefer;
      if (annotations !== undefined) addPreferenceApplied(reply, `odata.include-annotations="${annotations}"`);
      return reply;
    });
  }

  #orRefusal({ log }: Message, run: () => Reply): Reply {
    try {
      return run();
    } catch (error) {
      // What a part throws passes through its batch too.
      if (error !== this.#reported) this.report(log, (this.#reported = error));
      if (error instanceof ServiceError) return errorReply(error);
      throw error;
    }
  }
}

/** A client takes any other rejection of `fetch` for a lost connection, and would send the request again. */
export function markedAsFinal(error: unknown): unknown {
  if (typeof error === "object" && error !== null) Reflect.defineProperty(error, "isFinal", { value: true });
  return error;
}
