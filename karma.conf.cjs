// scripts/test.mjs bundles the specs and sets CHROME_BIN before it starts Karma.
module.exports = (config) => {
  config.set({
    frameworks: ["jasmine"],
    plugins: [require("karma-jasmine"), require("karma-chrome-launcher")],
    files: [".cache/spec/browser.js"],
    reporters: ["dots"],
    hostname: "127.0.0.1",
    listenAddress: "127.0.0.1",
    browsers: ["Headless"],
    customLaunchers: {
      Headless: {
        base: "ChromeHeadless",
        flags: [
          "--disable-quic",
          "--disable-background-networking",
          "--disable-component-update",
          "--disable-sync",
          ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
        ],
      },
    },
    client: { jasmine: { failSpecWithNoExpectations: true, timeoutInterval: 120_000 } },
    // In a long run of the fault specs, one spec can take many minutes.
    browserNoActivityTimeout: process.env.FORMWRIGHT_FAULTS ? 0 : 300_000,
    browserDisconnectTimeout: 60_000,
    pingTimeout: 120_000,
    logLevel: config.LOG_WARN,
    singleRun: true,
  });
};
