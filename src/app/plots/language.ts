// uPlot hands `navigator.language` to Intl as it loads. Chromium under a POSIX locale reports a tag that Intl
// refuses, which would stop the whole page. This has to be imported before uPlot.
try {
  Intl.getCanonicalLocales(navigator.language);
} catch {
  Object.defineProperty(navigator, 'language', { value: 'en' });
}
