import { render } from "preact";
import { App } from "./shell/app.js";
import { Page } from "./page-state.js";
import { readOpening } from "./server-calls.js";
import "./styles/frame.css";
import "./styles/site-map.css";
import "./styles/form.css";
import "./styles/fields.css";
import "./styles/inspector.css";

const draw = (page: Page): void => render(<App page={page} />, document.body);

void readOpening().then((opening) => new Page(opening, draw).start());
