import { defineConfig } from 'vite';

/** No inline script or style, no eval and no other origin. As a header, it binds the workers too. */
const POLICY =
  "default-src 'none'; script-src 'self'; worker-src 'self'; style-src 'self'; img-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

export default defineConfig({
  worker: { format: 'es' },
  build: { target: 'es2022', assetsInlineLimit: 0 },
  preview: { host: '127.0.0.1', headers: { 'Content-Security-Policy': POLICY } },
});
