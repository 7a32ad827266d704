import { ServiceError } from "../errors.js";
import { createCall, type References } from "../http/call.js";
import type { Message } from "../http/message.js";
import { type BatchItem, isBatch, readBatch } from "../http/read-batch.js";
import { addPreferenceApplied, errorReply, type Reply } from "../http/build-reply.js";
import type { Organisation } from "../organisation.js";
import { runBatch } from "../routes/batch.js";
import { route } from "../routes/route.js";
import { faultReply, type Faults } from "./faults.js";

const NO_REFERENCES: References = new Map();

/** One request, from its arrival to its reply or to the loss of its connection. */
export class Exchange {
  readonly #batch: readonly BatchItem[] | ServiceError | undefined;

  /** A batch is read at once, so that the log and a test's matchers see its parts before it runs. */
  constructor(
    private readonly org: Organisation,
    private readonly message: Message,
    private readonly faults: Faults | undefined,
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

  run(): Reply {
    const reply = this.#withFaults(this.message, () => this.#answerWhole());
    if (this.message.log.lost) throw connectionLost();
    return reply;
  }

  #answerWhole(): Reply {
    const { org, message } = this;
    const batch = this.#batch;
    if (!batch) return answer(org, message, NO_REFERENCES);
    return orRefusal(() => {
      const call = createCall(org, message, NO_REFERENCES);
      if (batch instanceof ServiceError) throw batch;
      return runBatch(call.org, message, batch, (part, references) =>
        this.#withFaults(part, () => answer(call.org, part, references)),
      );
    });
  }

  #withFaults({ log }: Message, run: () => Reply): Reply {
    const fault = this.faults?.takeFault(log);
    const lost = fault && "connectionLost" in fault ? fault.connectionLost : undefined;
    if (lost) log.lost = this.message.log.lost = lost;
    if (lost === "before") throw connectionLost();
    const refusal = fault && "status" in fault ? fault : undefined;
    if (refusal?.afterCommit) run();
    const reply = refusal ? faultReply(refusal) : run();
    log.status = reply.status;
    return reply;
  }
}

function answer(org: Organisation, message: Message, references: References): Reply {
  return orRefusal(() => {
    const call = createCall(org, message, references);
    const reply = org.store.transaction(() => route(call));
    const { annotations } = call.prefer;
    if (annotations !== undefined) addPreferenceApplied(reply, `odata.include-annotations="${annotations}"`);
    return reply;
  });
}

function orRefusal(run: () => Reply): Reply {
  try {
    return run();
  } catch (error) {
    if (error instanceof ServiceError) return errorReply(error);
    throw error;
  }
}

function connectionLost(): TypeError {
  return new TypeError("Failed to fetch");
}
