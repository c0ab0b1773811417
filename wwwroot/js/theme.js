// Light or dark: the system's choice, unless the user has picked the other. Runs before the first paint.
window.portalTheme = (() => {
  const key = "ridepricing.theme";
  const system = matchMedia("(prefers-color-scheme: dark)");
  const systemTheme = () => (system.matches ? "dark" : "light");
  let chosen = null;
  let layout = null;

  function withStorage(use) {
    try {
      use(localStorage);
    } catch {
      // A browser that blocks storage keeps the choice for this page only.
    }
  }

  const isDark = () => (chosen ?? systemTheme()) === "dark";

  function apply() {
    document.documentElement.dataset.theme = isDark() ? "dark" : "light";
    layout?.invokeMethodAsync("ThemeChanged", isDark());
  }

  withStorage(storage => (chosen = storage.getItem(key)));
  system.addEventListener("change", apply);
  apply();

  return {
    watch(listener) {
      layout = listener;
      return isDark();
    },
    // Toggling back to the system's theme follows the system again.
    toggle() {
      const next = isDark() ? "light" : "dark";
      chosen = next === systemTheme() ? null : next;
      withStorage(storage => (chosen ? storage.setItem(key, chosen) : storage.removeItem(key)));
      apply();
    },
  };
})();
