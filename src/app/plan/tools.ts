import type { DrawingTool, Tool } from '../state/view.ts';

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
  { tool: 'anchor', label: 'Anchor', key: 'a' },
  { tool: 'tag', label: 'Tag', key: 't' },
];

export const HINTS: Record<Tool, string> = {
  select: 'Drag an antenna and watch its channel. Click anything to edit it.',
  room: 'Drag from corner to corner. A room has walls, a floor and a ceiling.',
  wall: 'Drag a wall, or click from corner to corner. Esc ends the run.',
  door: 'Click on a wall.',
  window: 'Click on a wall.',
  furniture: 'Drag from corner to corner.',
  anchor: 'Click to place a transmitter.',
  tag: 'Click to place a receiver.',
  'measure-picture': 'Click both ends of something whose length you know.',
  'move-picture': 'Drag the picture into place. Esc ends this.',
};
