"""Holds the layer's source against the registry that VULKAN_REGISTRY names."""

import os
import re
import unittest
from pathlib import Path

from harmless import HARMLESS
from registry import Registry

LAYER = Path(__file__).resolve().parents[2] / "src" / "layer"
REGISTRY = Registry(Path(os.environ["VULKAN_REGISTRY"]))


def code_of(path: Path) -> str:
    return re.sub(r"/\*.*?\*/", "", path.read_text(), flags=re.DOTALL)


def rows(pattern: str, file_name: str) -> list[str]:
    (path,) = LAYER.rglob(file_name)
    return re.findall(pattern, code_of(path))


def spellings(stem: str) -> set[str]:
    """An older registry has a core name only with its extension's suffix."""
    return {REGISTRY.resolve(stem + suffix) for suffix in ("", "KHR", "EXT")}


def named_structures() -> set[str]:
    """Those whose name or sType is in the layer's code, which often leaves the prefix out."""
    code = " ".join(map(code_of, LAYER.rglob("*.[ch]"))).replace("VK_STRUCTURE_TYPE_", "")
    words = set(re.findall(r"\w+", code))
    tagged = {name for name, tag in REGISTRY.structure_types.items()
              if tag.removeprefix("VK_STRUCTURE_TYPE_") in words}
    return tagged | {name for word in words if word.startswith("Vk") for name in spellings(word)}


HOOKED = {name for row in rows(r"\bHOOK\((\w+),", "commands.h") for name in spellings("vk" + row)}
FOLLOWED = ["VK_" + row for row in rows(r'X\("(\w+)"\)', "extension_table.h")]
UNFOLLOWED = ["VK_" + row for row in rows(r'X\("(\w+)",', "extension_table.h")]
EXCUSED = {name for names in HARMLESS.values() for row in names.split() for name in spellings(row)}


def unaccounted(hooked: set[str], excused: set[str], reported: set[str]) -> set[str]:
    commands = hooked | excused
    accounted = commands | REGISTRY.parameters_of(commands) | named_structures()
    return {name for name in REGISTRY.touching() - accounted
            if not REGISTRY.providers[name] <= reported}


class RegistryTest(unittest.TestCase):
    maxDiff = None

    def test_whatever_touches_a_shared_object_is_followed_harmless_or_reported(self):
        names = unaccounted(HOOKED, EXCUSED, set(UNFOLLOWED))
        self.assertEqual([f"{name} of {min(REGISTRY.providers[name])}" for name in sorted(names)],
                         [], "hook these, or list them in harmless.py or as unfollowed")

    def test_every_device_extension_is_in_one_list(self):
        self.assertEqual(REGISTRY.device_extensions - set(FOLLOWED + UNFOLLOWED), set())
        self.assertEqual(len(FOLLOWED + UNFOLLOWED), len(set(FOLLOWED + UNFOLLOWED)))

    def test_a_missing_hook_is_found_with_its_structures(self):
        found = unaccounted(HOOKED - {"vkCmdBlitImage2"}, EXCUSED, set(UNFOLLOWED))
        self.assertIn("vkCmdBlitImage2", found)
        self.assertIn("VkBlitImageInfo2", REGISTRY.touching())

    def test_an_extension_that_is_not_reported_is_found(self):
        found = unaccounted(HOOKED, EXCUSED, set(UNFOLLOWED) - {"VK_KHR_video_decode_queue"})
        self.assertLessEqual({"vkCmdDecodeVideoKHR", "VkVideoDecodeInfoKHR"}, found)

    def test_a_structure_that_only_extends_an_allocation_is_found(self):
        found = unaccounted(HOOKED, EXCUSED, set(UNFOLLOWED) - {"VK_FUCHSIA_buffer_collection"})
        self.assertIn("VkImportMemoryBufferCollectionFUCHSIA", found)


if __name__ == "__main__":
    unittest.main()
