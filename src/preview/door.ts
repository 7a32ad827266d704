// The preview's server. Its page is bundled apart, from page/main.tsx.
export { startPreview } from "./server/preview.js";
