// <formula-box> adds colours, the mark of a mistake and completion to the textarea in it. Blazor owns the textarea and the
// attributes; this draws only inside the two empty elements beside it, so typing never waits for the portal.
(() => {
  const token = /[A-Za-z_]\w*|(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?|[^]/g;
  const isName = text => /^[A-Za-z_]/.test(text);

  const element = (tag, className, text) => Object.assign(document.createElement(tag), { className, textContent: text });

  // Names that begin with what was typed come before those that only hold it.
  const matching = (names, typed) => {
    const place = entry => entry.name.toLowerCase().indexOf(typed.toLowerCase());
    return [...names.filter(entry => place(entry) === 0), ...names.filter(entry => place(entry) > 0 && typed.length > 1)];
  };

  customElements.define("formula-box", class extends HTMLElement {
    static observedAttributes = ["data-text", "data-names", "data-mistake"];

    #offers = [];
    #active = 0;

    constructor() {
      super();
      this.addEventListener("input", event => {
        this.#paint();
        this.#offer(event.inputType === "insertText" || this.#offers.length > 0 ? this.#matches() : []);
      });
      this.addEventListener("keydown", event => this.#press(event));
      this.addEventListener("focusout", () => this.#offer([]));
      this.addEventListener("mousedown", event => {
        const option = event.target.closest("[role=option]");
        if (this.#list.contains(event.target)) event.preventDefault(); // The caret stays in the text.
        if (option) this.#accept(this.#offers[option.dataset.index]);
        else if (event.target === this.#input) this.#offer([]);
      });
    }

    get #input() { return this.querySelector("textarea"); }
    get #list() { return this.querySelector("[role=listbox]"); }
    get #names() { return JSON.parse(this.dataset.names); }

    // Blazor sets the attributes before the children and the text.
    attributeChangedCallback() {
      queueMicrotask(() => this.#input && this.#paint());
    }

    #paint() {
      const text = this.#input.value;
      const kinds = new Map(this.#names.map(entry => [entry.name, entry.kind]));

      // A mistake belongs to the text that the portal last saw. The added space can carry one at the very end.
      const [start, length] = text === this.dataset.text && this.dataset.mistake ? this.dataset.mistake.split(" ").map(Number) : [0, 0];
      this.querySelector(".formula-paint").replaceChildren(...[...`${text} `.matchAll(token)].map(({ 0: word, index }) => {
        const kind = kinds.get(word) ?? (/^\.?\d/.test(word) ? "number" : "plain");
        return element(index < start + length && index + word.length > start ? "mark" : "span", `formula-${kind}`, word);
      }));
    }

    #word() {
      const { value, selectionStart: caret } = this.#input;
      const found = [...value.matchAll(token)].find(({ 0: word, index }) => isName(word) && index < caret && caret <= index + word.length);
      return found ? { start: found.index, end: found.index + found[0].length, typed: value.slice(found.index, caret) } : { start: caret, end: caret, typed: "" };
    }

    // A name that is whole needs no help, and Tab should then move on.
    #matches() {
      const { typed } = this.#word();
      return typed === "" || this.#names.some(entry => entry.name === typed && entry.kind !== "function") ? [] : matching(this.#names, typed);
    }

    #offer(offers) {
      this.#offers = offers;
      this.#list.replaceChildren(...offers.map((entry, index) => {
        const option = element("li", "", "");
        option.append(element("code", `formula-${entry.kind}`, entry.name), element("span", "", entry.help));
        Object.assign(option, { id: `${this.#list.id}-${index}`, role: "option" }).dataset.index = index;
        return option;
      }));
      this.#activate(0);
    }

    #activate(index) {
      const options = [...this.#list.children];
      this.#active = (index + options.length) % options.length;
      options.forEach((option, at) => option.ariaSelected = at === this.#active);
      const active = options[this.#active];
      if (active) this.#input.setAttribute("aria-activedescendant", active.id);
      else this.#input.removeAttribute("aria-activedescendant");
      active?.scrollIntoView({ block: "nearest" });
    }

    #accept(entry) {
      const { start, end } = this.#word();
      const opens = entry.kind === "function" && this.#input.value[end] !== "(";
      this.#input.setSelectionRange(start, end);

      // Unlike setting the value, this can be undone, and Blazor hears of it.
      document.execCommand("insertText", false, entry.name + (opens ? "(" : ""));
      this.#offer([]);
    }

    #press(event) {
      const isOpen = this.#offers.length > 0;
      if (event.isComposing) return;
      if (event.key === " " && event.ctrlKey || event.key === "ArrowDown" && event.altKey) this.#offer(matching(this.#names, this.#word().typed));
      else if (isOpen && event.key === "ArrowDown") this.#activate(this.#active + 1);
      else if (isOpen && event.key === "ArrowUp") this.#activate(this.#active - 1);
      else if (isOpen && (event.key === "Enter" || event.key === "Tab" && !event.shiftKey)) this.#accept(this.#offers[this.#active]);
      else if (isOpen && event.key === "Escape") this.#offer([]);
      else if (event.key !== "Enter") { // A formula is one line.
        if (["ArrowLeft", "ArrowRight", "Home", "End"].includes(event.key)) this.#offer([]);
        return;
      }

      event.preventDefault();
    }
  });
})();
