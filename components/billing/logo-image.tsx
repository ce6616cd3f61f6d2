import Image from "next/image";
import type { ReactNode } from "react";

export function LogoImage({ id, alt = "" }: { id: string; alt?: string }): ReactNode {
  return (
    <Image
      unoptimized
      src={`/logos/${id}`}
      alt={alt}
      width={112}
      height={56}
      className="h-14 w-auto max-w-28 shrink-0 object-contain"
    />
  );
}
