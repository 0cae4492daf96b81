import type { DrawingTool, MaterialTool, Tool } from '../state/view.ts';

interface ToolButton {
  tool: 'select' | DrawingTool;
  label: string;
  key: string;
}

export const TOOL_BUTTONS: ToolButton[] = [
  { tool: 'select', label: 'Select', key: 'v' },
  { tool: 'room', label: 'Room', key: 'r' },
  { tool: 'wall', label: 'Wall', key: 'w' },
  { tool: 'door', label: 'Door', key: 'd' },
  { tool: 'window', label: 'Window', key: 'n' },
  { tool: 'furniture', label: 'Furniture', key: 'f' },
  { tool: 'clutter', label: 'Clutter', key: 'c' },
  { tool: 'person', label: 'Person', key: 'p' },
  { tool: 'anchor', label: 'Anchor', key: 'a' },
  { tool: 'tag', label: 'Tag', key: 't' },
  { tool: 'track', label: 'Track', key: 'k' },
];

export const HINTS: Record<Tool, string> = {
  select: 'Drag an antenna and watch its channel. Click anything to edit it. Shift selects more.',
  room: 'Drag from corner to corner. A room has walls, a floor and a ceiling.',
  wall: 'Drag a wall, or click from corner to corner. Enter ends the run.',
  door: 'Click on a wall.',
  window: 'Click on a wall.',
  furniture: 'Drag from corner to corner.',
  clutter: 'Drag over the furniture or the racks that you will not draw one by one.',
  person: 'Click to place a person.',
  track: 'Click from corner to corner of the way that the tag walks. Enter ends it.',
  origin: 'Click the point that is to be (0, 0).',
  'crop-picture': 'Drag a frame round the plan, leaving out its title and notes.',
  anchor: 'Click to place a transmitter.',
  tag: 'Click to place a receiver.',
  'measure-picture': 'Click both ends of something whose length you know.',
  'move-picture': 'Drag the picture into place. Esc ends this.',
};

const CLICK_TOOLS = ['door', 'window', 'person', 'anchor', 'tag', 'origin'] as const;
export type ClickTool = (typeof CLICK_TOOLS)[number];

export const isClickTool = (tool: Tool): tool is ClickTool => (CLICK_TOOLS as readonly Tool[]).includes(tool);

/** Whether a tool needs two points. */
export const spans = (tool: Tool): boolean =>
  !isClickTool(tool) && tool !== 'select' && tool !== 'move-picture';

export const hasMaterial = (tool: string): tool is MaterialTool =>
  ['room', 'wall', 'door', 'window', 'furniture'].includes(tool);
