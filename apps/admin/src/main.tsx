import { DirectionProvider } from "@base-ui/react/direction-provider";
import { i18n } from "@lingui/core";
import { I18nProvider, useLingui } from "@lingui/react";
import { QueryClientProvider } from "@tanstack/react-query";
import { RouterProvider } from "@tanstack/react-router";
import { StrictMode } from "react";
import { createRoot } from "react-dom/client";
import { queries } from "./api/queries";
import { preferredLanguage, speak } from "./i18n/languages";
import { directionOf } from "./lib/format";
import { applyTheme, currentTheme } from "./lib/theme";
import { router } from "./routes";
import "./styles/theme.css";
import { Toasts } from "./ui/toasts";

function App() {
  const { locale } = useLingui().i18n;
  return (
    <DirectionProvider direction={directionOf(locale)}>
      <RouterProvider key={locale} router={router} />
      <Toasts />
    </DirectionProvider>
  );
}

async function start(root: HTMLElement) {
  applyTheme(currentTheme());
  await speak(preferredLanguage());
  createRoot(root).render(
    <StrictMode>
      <I18nProvider i18n={i18n}>
        <QueryClientProvider client={queries}>
          <App />
        </QueryClientProvider>
      </I18nProvider>
    </StrictMode>,
  );
}

const root = document.getElementById("root");
if (root) void start(root);
