import { batchText, changeSetService } from "./batch-service.mjs";
import { expectSame } from "./check.mjs";
import { contactId, createOrganisation, newContact } from "./contacts.mjs";
import { ours, peers } from "./libraries.mjs";
import { timeInTurn } from "./timing.mjs";
import { decode, serve } from "./transport.mjs";

/** The timed service reads nothing, so the test kit's strict one is shown the request afterwards. */
async function expectSaved({ url, headers, body }, contacts, name) {
  expectSame(decode(body).match(/multipart\/mixed/g)?.length, 1, `${name}, the number of change sets`);
  const org = createOrganisation();
  const reply = await (await org.fetch(url, { method: "POST", headers, body: batchText(body) })).text();
  const saved = org.rows("contact").map(({ firstname, lastname, emailaddress1, parentcustomerid }) => {
    const { entityType, id } = parentcustomerid ?? {};
    return { firstname, lastname, emailaddress1, parentcustomerid: { entityType, id } };
  });
  expectSame(saved, contacts, `${name} (answered with ${reply.slice(0, 600)}), the saved rows`);
}

export async function measure({ count, ...timing }) {
  const contacts = Array.from({ length: count }, (_, number) => newContact(number));
  const ids = contacts.map((_, number) => contactId(number));
  const answer = changeSetService(count);
  let request;
  serve((received) => answer((request = received)));

  const sent = {};
  const contenders = {};
  for (const [name, { prepare, create }] of Object.entries({ ...ours(), ...peers() })) {
    // A library may change the objects that it is given, so each round has its own.
    let rows = contacts.map(prepare);
    const check = (created) => {
      expectSame(created, ids, `${name}, the new ids`);
      sent[name] = request;
      rows = contacts.map(prepare);
    };
    contenders[name] = { run: () => create(rows), check };
  }
  const medians = await timeInTurn(contenders, timing);
  for (const name in sent) await expectSaved(sent[name], contacts, name);
  return medians;
}
