/** Tabs shows one panel at a time. As is usual, the arrow keys move between tabs, and Tab moves past them. */
export class Tabs {
  selected = "";
  private tabs: HTMLElement[];

  constructor(
    list: HTMLElement,
    private onSelect: () => void,
  ) {
    this.tabs = [...list.querySelectorAll<HTMLElement>("[role=tab]")];
    for (const [index, tab] of this.tabs.entries()) {
      tab.onclick = () => this.select(tab.id);
      tab.onkeydown = (event) => {
        const targets: Record<string, number> = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: -1 };
        const target = targets[event.key];
        if (target === undefined) return;
        event.preventDefault();
        const next = this.tabs.at(target % this.tabs.length);
        next?.focus();
        next?.click();
      };
    }
  }

  select(id: string) {
    this.selected = id;
    for (const tab of this.tabs) {
      const isSelected = tab.id === id;
      tab.ariaSelected = String(isSelected);
      tab.tabIndex = isSelected ? 0 : -1;
      document.getElementById(tab.getAttribute("aria-controls") ?? "")?.toggleAttribute("hidden", !isSelected);
    }
    this.onSelect();
  }
}
