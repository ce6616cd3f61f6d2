"use client";

import { Check, ChevronsUpDown } from "lucide-react";
import { DropdownMenu } from "radix-ui";
import type { ReactNode } from "react";
import { Link } from "@/components/ui/link";
import { useReady } from "@/components/ui/use-ready";

interface MenuProps {
  label: string;
  caption: string;
  links: { href: string; label: string; isCurrent?: boolean }[];
}

export function Menu({ label, caption, links }: MenuProps): ReactNode {
  return (
    <DropdownMenu.Root modal={false}>
      <DropdownMenu.Trigger
        disabled={!useReady()}
        className="flex w-full min-w-0 items-center gap-2 rounded-md px-2 py-1.5 text-left hover:bg-canvas"
      >
        <span className="min-w-0 flex-1">
          <span className="line-clamp-2 leading-tight font-semibold">{label}</span>
          <span className="block text-xs text-muted">{caption}</span>
        </span>
        <ChevronsUpDown className="size-4 shrink-0 text-muted" aria-hidden />
      </DropdownMenu.Trigger>
      <DropdownMenu.Content
        align="start"
        sideOffset={4}
        className="z-50 max-w-[90vw] min-w-56 rounded-lg border bg-white p-1 shadow-lg"
      >
        {links.map((link) => (
          <DropdownMenu.Item
            key={link.href}
            asChild
            className="flex items-center justify-between gap-3 rounded-md px-2.5 py-2 outline-none data-highlighted:bg-accent-tint"
          >
            <Link href={link.href}>
              {link.label}
              {link.isCurrent && <Check className="size-4 text-accent" aria-label="current" />}
            </Link>
          </DropdownMenu.Item>
        ))}
      </DropdownMenu.Content>
    </DropdownMenu.Root>
  );
}
