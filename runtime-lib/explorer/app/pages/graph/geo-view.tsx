import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Path, Point } from "../../../protocol.ts";
import { IconButton } from "../../components/icon.tsx";
import { Failure, Loading } from "../../components/states.tsx";
import { counted } from "../../format.ts";
import { useDebounce, useLoad, usePalette, useSize } from "../../hooks.ts";
import { addressOf, navigate, withParameters } from "../../router.tsx";
import { ask } from "../../server/http.ts";
import { boxOf, type Camera, cameraAt, draw, fitted, moved, pixelOf, pointNear, type Size, zoomed } from "./plane.ts";

interface GeoViewProps {
  tabs: ComponentChildren;
  path: Path;
  query: URLSearchParams;
  /** Changes when the user asks to read again. */
  version: number;
}

export function GeoView({ tabs, path, query, version }: GeoViewProps): VNode {
  const holder = useRef<HTMLDivElement>(null);
  const size = useSize(holder);
  const addressed = cameraIn(query);
  const request = { path, box: addressed ? boxOf(addressed, size) : undefined };
  const { value, error, reload } = useLoad((signal) => ask("points", request, signal), [request, version]);
  // While the user drags or scrolls, the camera is ahead of the address.
  const [ahead, setAhead] = useState<Camera | null>(null);
  const later = useDebounce(150);
  const camera = ahead ?? addressed ?? (value && size.width > 0 ? fitted(value.box, size) : null);

  function look(next: Camera | null): void {
    setAhead(next);
    later(() => {
      const place = next && `${next.lat.toFixed(7)}_${next.lng.toFixed(7)}_${next.scale.toFixed(2)}`;
      navigate(withParameters({ camera: place }), "replace");
      setAhead(null);
    });
  }

  function open(point: Point): void {
    if (point.count === 1) navigate(addressOf("graph", { at: [...path, point.step] }));
    else if (camera) look(cameraAt(point.lat, point.lng, camera.scale * 6));
  }

  const points = value?.points ?? [];
  const total = points.reduce((sum, point) => sum + point.count, 0);
  return (
    <>
      <div class="toolbar">
        {tabs}
        <span class="grow" />
        <div class="buttons">
          <IconButton icon="plus" title="Zoom in" onClick={() => camera && look(zoomed(camera, 2))} />
          <IconButton icon="minus" title="Zoom out" onClick={() => camera && look(zoomed(camera, 0.5))} />
          <IconButton icon="fit" title="Show all" onClick={() => look(null)} />
        </div>
      </div>
      {error && <Failure error={error} retry={reload} />}
      <div class="plane" ref={holder}>
        {camera === null && !error && <Loading />}
        {camera && size.width > 0 && <Plane points={points} camera={camera} size={size} onLook={look} onOpen={open} />}
      </div>
      <footer class="caption">
        <span role="status">
          {value && `${counted(total, "entry", "entries")} around here${total > points.length ? ", in groups" : ""}`}
        </span>
        <span class="hint">Drag to move, scroll to zoom, click a point to open it</span>
      </footer>
    </>
  );
}

function cameraIn(query: URLSearchParams): Camera | null {
  const [lat, lng, scale] = (query.get("camera") ?? "").split("_").map(Number);
  return [lat, lng, scale].every(Number.isFinite) ? cameraAt(lat, lng, scale) : null;
}

interface PlaneProps {
  points: readonly Point[];
  camera: Camera;
  size: Size;
  onLook(camera: Camera): void;
  onOpen(point: Point): void;
}

/** A press that moves less than this many pixels is a click. */
const CLICK_SLACK = 4;
const KEYS: Readonly<Record<string, (camera: Camera) => Camera>> = {
  ArrowLeft: (camera) => moved(camera, -80, 0),
  ArrowRight: (camera) => moved(camera, 80, 0),
  ArrowUp: (camera) => moved(camera, 0, -80),
  ArrowDown: (camera) => moved(camera, 0, 80),
  "+": (camera) => zoomed(camera, 2),
  "-": (camera) => zoomed(camera, 0.5),
};

function Plane({ points, camera, size, onLook, onOpen }: PlaneProps): VNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const press = useRef<{ x: number; y: number; camera: Camera; hasMoved: boolean } | null>(null);
  const [hovered, setHovered] = useState<Point | undefined>(undefined);
  const palette = usePalette();

  useLayoutEffect(() => {
    const context = canvas.current!.getContext("2d")!;
    context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    draw(context, points, camera, size, palette);
  }, [points, camera.lat, camera.lng, camera.scale, size, palette]);

  function pointUnder({ offsetX, offsetY }: MouseEvent): Point | undefined {
    return pointNear([offsetX, offsetY], points, camera, size);
  }

  function onPointerDown(event: PointerEvent): void {
    canvas.current!.setPointerCapture(event.pointerId);
    press.current = { x: event.clientX, y: event.clientY, camera, hasMoved: false };
  }

  function onPointerMove(event: PointerEvent): void {
    const start = press.current;
    setHovered(start === null ? pointUnder(event) : undefined);
    if (start === null) return;
    const [right, down] = [start.x - event.clientX, start.y - event.clientY];
    start.hasMoved ||= Math.hypot(right, down) > CLICK_SLACK;
    if (start.hasMoved) onLook(moved(start.camera, right, down));
  }

  function onPointerUp(event: PointerEvent): void {
    const point = press.current?.hasMoved === false ? pointUnder(event) : undefined;
    press.current = null;
    if (point) onOpen(point);
  }

  function onWheel(event: WheelEvent): void {
    event.preventDefault();
    setHovered(undefined);
    onLook(
      zoomed(camera, Math.exp(-event.deltaY / 400), event.offsetX - size.width / 2, event.offsetY - size.height / 2),
    );
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (!(event.key in KEYS) || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    setHovered(undefined);
    onLook(KEYS[event.key](camera));
  }

  const [left, top] = hovered ? pixelOf(hovered, camera, size) : [0, 0];
  return (
    <>
      <canvas
        ref={canvas}
        tabIndex={0}
        aria-label="Map: the arrow keys move it, and plus and minus zoom"
        class={hovered ? "on-point" : undefined}
        width={size.width * devicePixelRatio}
        height={size.height * devicePixelRatio}
        onPointerLeave={() => setHovered(undefined)}
        {...{ onPointerDown, onPointerMove, onPointerUp, onWheel, onKeyDown }}
      />
      {hovered && (
        <div class="tip" style={{ left: `${left}px`, top: `${top}px` }}>
          {hovered.count === 1
            ? `${hovered.lat.toFixed(6)}, ${hovered.lng.toFixed(6)}`
            : counted(hovered.count, "entry", "entries")}
        </div>
      )}
    </>
  );
}
