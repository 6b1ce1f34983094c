/** Where the instance of a Svelte 4 component keeps its types. Since version 5, a component is a function of its props. */
export const SVELTE_HOLDERS = { props: "$$prop_def", events: "$$events_def", slots: "$$slot_def" } as const;
