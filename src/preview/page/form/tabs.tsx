import type { VNode } from "preact";
import { type SectionState, selectTab, type TabState } from "../../../testing/xrm/door.js";
import type { Session } from "../session.js";
import { Control, isDrawn } from "./control.js";

export function Tabs({ session }: { session: Session }): VNode {
  const { form } = session;
  const { activeTab } = form;
  const tabs = form.tabs.filter(({ visible }) => visible);
  const idOf = (tab: TabState): string => `tab-${form.tabs.indexOf(tab)}`;

  function onKeyDown(event: KeyboardEvent, index: number): void {
    const steps: Record<string, number> = { ArrowLeft: index - 1, ArrowRight: index + 1, Home: 0, End: -1 };
    const step = steps[event.key];
    const tab = step === undefined ? undefined : tabs.at(step % tabs.length);
    if (!tab) return;
    event.preventDefault();
    selectTab(form, tab);
    document.getElementById(idOf(tab))?.focus();
  }

  return (
    <>
      <div class="tab-list" role="tablist" aria-label="Tabs" hidden={!form.visibleParts.tabs}>
        {tabs.map((tab, index) => (
          <button
            key={idOf(tab)}
            id={idOf(tab)}
            role="tab"
            aria-selected={tab === activeTab}
            aria-controls={tab === activeTab ? "tab-panel" : undefined}
            tabIndex={tab === activeTab ? 0 : -1}
            onClick={() => selectTab(form, tab)}
            onKeyDown={(event) => onKeyDown(event, index)}
          >
            {tab.label || tab.name}
          </button>
        ))}
      </div>
      {activeTab && (
        <div key={idOf(activeTab)} id="tab-panel" class="tab-panel" role="tabpanel" aria-labelledby={idOf(activeTab)}>
          {activeTab.definition.columnWidths.map((width, index) => (
            <div class="tab-column" style={{ flexGrow: width }}>
              {activeTab.sections.map(
                (section) =>
                  section.visible &&
                  section.definition.tabColumn === index && <Section session={session} section={section} />,
              )}
            </div>
          ))}
        </div>
      )}
    </>
  );
}

function Section({ session, section }: { session: Session; section: SectionState }): VNode | null {
  const { label, definition } = section;
  const controls = section.controls.filter(isDrawn);
  if (controls.length === 0) return null;
  return (
    <div class="card section" role="group" aria-label={label}>
      {definition.showLabel && <h2>{label}</h2>}
      <div class="cells" style={{ "--cells": definition.cellsPerRow }}>
        {controls.map((control) => (
          <Control key={control.name} session={session} control={control} />
        ))}
      </div>
    </div>
  );
}
