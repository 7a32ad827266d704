export const isOurs = (name) => name.startsWith("Formwright");

/** The least of the peers' median times. */
export const bestPeer = (medians) =>
  Math.min(...Object.entries(medians).flatMap(([name, time]) => (isOurs(name) ? [] : time)));
