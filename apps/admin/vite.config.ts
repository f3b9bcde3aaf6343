import { lingui } from "@lingui/vite-plugin";
import babel from "@rolldown/plugin-babel";
import tailwind from "@tailwindcss/vite";
import react, { reactCompilerPreset } from "@vitejs/plugin-react";
import { defineConfig } from "vite";

export default defineConfig({
  base: "/admin/",
  plugins: [react(), babel({ plugins: ["@lingui/babel-plugin-lingui-macro"], presets: [reactCompilerPreset()] }), lingui(), tailwind()],
  resolve: { alias: { "~": `${import.meta.dirname}/src` } },
  // The content security policy takes no font as a data: address.
  build: { outDir: "dist/app", assetsInlineLimit: 0, chunkSizeWarningLimit: 700, reportCompressedSize: false, rolldownOptions: { checks: { bundlerTimings: false } } },
  logLevel: "warn",
  server: { proxy: { "/api": { target: "http://127.0.0.1:3000", ws: true } } },
});
