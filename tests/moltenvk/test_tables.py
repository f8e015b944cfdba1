"""The tables behind like_moltenvk, against the Vulkan registry and the manual."""

import os
import re
import sys
import unittest
from pathlib import Path

SOURCE = Path(__file__).resolve().parents[2]
sys.path.insert(0, str(SOURCE / "tests/registry"))
from registry import Registry  # noqa: E402


def macro(path: str, name: str) -> str:
    text = (SOURCE / "src/layer" / path).read_text()
    return re.findall(rf"#define {name}\((?:.*\\\n)*.*", text)[0]


class Tables(unittest.TestCase):
    def test_every_followed_command_with_an_image_translates_its_handle(self):
        registry = Registry(Path(os.environ["VULKAN_REGISTRY"]))
        names = macro("checks/extension_table.h", "FOLLOWED_EXTENSIONS")
        # The layer leaves handles alone where these two are in use below it.
        followed = {f"VK_{name}" for name in re.findall(r'X\("(\w+)"', names)}
        followed -= {"VK_EXT_frame_boundary", "VK_EXT_metal_objects"}

        def is_followed(name):
            return any(p in followed or "_VERSION_" in p for p in registry.providers[name])

        holders = {"VkImage"}
        while True:
            found = {s for s, members in registry.structures.items() if members & holders}
            found = {s for s in found if is_followed(s)}
            found |= {base for s in found for base in registry.extends[s] if base}
            if found <= holders:
                break
            holders |= found
        needed = {c for c, types in registry.commands.items() if types & holders and is_followed(c)}
        stems = re.findall(r"X\((\w+),", macro("handles/wrapper.h", "WRAPPED_COMMANDS"))
        wrapped = {registry.resolve(f"vk{s}{end}") for s in stems for end in ("", "KHR", "EXT")}
        self.assertIn("vkAllocateMemory", needed)
        self.assertEqual(needed - wrapped, set())

    def test_the_manual_lists_what_moltenvk_tolerates(self):
        table = (SOURCE / "src/layer/checks/rule_table.h").read_text()
        vuids = dict(re.findall(r'RULE\((\w+), "(VUID-[^"]+)"', table))
        names = re.findall(r"X\((\w+)\)", macro("checks/tolerated_table.h", "TOLERATED_RULES"))
        manual = (SOURCE / "docs/rules.md").read_text()
        section = manual.split("## What MoltenVK tolerates")[1].split("\n## ")[0]
        endings = re.findall(r"`-([\w-]+)`", section)
        listed = {v for v in vuids.values() if any(v.endswith(f"-{end}") for end in endings)}
        self.assertEqual(listed, {vuids[name] for name in names if name in vuids})


if __name__ == "__main__":
    unittest.main()
