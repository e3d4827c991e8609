import type { VNode } from "preact";

/** Outlines on a grid of 20 by 20. */
const PATHS = {
  home: "M3 9.5 10 3l7 6.5M5 8v9h3.5v-5h3v5H15V8",
  graph:
    "M12 4.5a2 2 0 1 1-4 0 2 2 0 0 1 4 0M6.5 15a2 2 0 1 1-4 0 2 2 0 0 1 4 0M17.5 15a2 2 0 1 1-4 0 2 2 0 0 1 4 0M9 6.5l-3.5 6.5M11 6.5l3.5 6.5M6.5 15h7",
  function: "M14.5 3.5c-2.5-1-3.7.5-4 2.5l-1 8c-.3 2-1.5 3.5-4 2.5M6.5 8.5h7",
  clock: "M17 10a7 7 0 1 1-14 0 7 7 0 0 1 14 0M10 6v4l2.5 2",
  folder: "M3 5.5a1 1 0 0 1 1-1h4l2 2h6a1 1 0 0 1 1 1v7a1 1 0 0 1-1 1H4a1 1 0 0 1-1-1z",
  file: "M5 3h6l4 4v10H5zM11 3v4h4",
  leave: "M8 4H4v12h4M8 10h9M14 7l3 3-3 3",
  lock: "M5 9h10v8H5zM7 9V6a3 3 0 0 1 6 0v3",
  search: "M14 9A5 5 0 1 1 4 9a5 5 0 0 1 10 0M13 13l4 4",
  alert: "M10 3l8 14H2zM10 8.5v3.5M10 14.5v.1",
  first: "M14 5l-5 5 5 5M6 5v10",
  left: "M12.5 5l-5 5 5 5",
  right: "M7.5 5l5 5-5 5",
  last: "M6 5l5 5-5 5M14 5v10",
  plus: "M10 4.5v11M4.5 10h11",
  minus: "M4.5 10h11",
  fit: "M4 8V4h4M12 4h4v4M16 12v4h-4M8 16H4v-4",
  reload: "M16 10a6 6 0 1 1-2-4.5L16 7.5M16 3.5v4h-4",
  upload: "M10 13V4M6.5 7.5 10 4l3.5 3.5M4 13v3h12v-3",
  trash: "M4 6h12M8 6V4h4v2M5.5 6l.7 10h7.6l.7-10",
} as const;

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }): VNode {
  return (
    <svg class="icon" viewBox="0 0 20 20" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}

interface IconButtonProps {
  icon: IconName;
  title: string;
  disabled?: boolean;
  onClick(): void;
}

export function IconButton({ icon, ...rest }: IconButtonProps): VNode {
  return (
    <button type="button" class="quiet" {...rest}>
      <Icon name={icon} />
    </button>
  );
}
