import { useLingui } from "@lingui/react/macro";
import { useEffect, useEffectEvent, useRef, useState } from "react";

/** A page that says "pilcrow:following" is told of each save, and keeps its place. Any other is loaded anew. */
export function SiteFrame({ address, version }: { address: string; version: string }) {
  const { t } = useLingui();
  const frame = useRef<HTMLIFrameElement>(null);
  const [followsFrom, setFollowsFrom] = useState<string>();
  const told = useRef({ version, sinceGreeting: 0 });

  const tell = useEffectEvent(() => {
    frame.current?.contentWindow?.postMessage("pilcrow:saved", "*");
    told.current.sinceGreeting++;
  });
  const listen = useEffectEvent(({ source, data }: MessageEvent) => {
    if (source !== frame.current?.contentWindow || data !== "pilcrow:following") return;
    setFollowsFrom(followsFrom ?? version);
    // The first message made it load again, and any after that may have come while it was loading.
    const missed = told.current.sinceGreeting > 1;
    told.current.sinceGreeting = 0;
    if (missed) tell();
  });
  useEffect(() => {
    const heard = (event: MessageEvent) => listen(event);
    addEventListener("message", heard);
    return () => removeEventListener("message", heard);
  }, []);
  useEffect(() => {
    if (followsFrom !== undefined && told.current.version !== version) tell();
    told.current.version = version;
  }, [followsFrom, version]);

  return <iframe key={followsFrom ?? version} ref={frame} src={address} title={t`Preview`} sandbox="allow-scripts allow-same-origin allow-forms" className="w-full grow bg-white" />;
}
