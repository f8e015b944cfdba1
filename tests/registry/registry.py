"""What vk.xml says: which commands and structures can touch an object that the layer shares."""

import xml.etree.ElementTree as ElementTree
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path

# The shared objects, and what holds them without naming them.
ROOTS = {
    "VkImage", "VkImageView", "VkDeviceMemory", "VkSemaphore", "VkEvent", "VkFence",
    "VkSwapchainKHR", "VkFramebuffer", "VkDescriptorSet", "VkDescriptorUpdateTemplate",
    "VkBindHeapInfoEXT", "VkDescriptorBufferBindingInfoEXT",
}

# A structure that extends one of these bears on the object, even if it names none.
CREATIONS = {
    "VkImageCreateInfo", "VkImageViewCreateInfo", "VkMemoryAllocateInfo", "VkMemoryMapInfo",
    "VkSemaphoreCreateInfo", "VkEventCreateInfo", "VkFenceCreateInfo",
}


def is_vulkan(element: ElementTree.Element, attribute: str = "api") -> bool:
    """The registry also describes Vulkan SC, and extensions that were never finished."""
    return "vulkan" in element.get(attribute, "vulkan").split(",")


def types_in(fields: Iterable[ElementTree.Element]) -> set[str]:
    return {field.findtext("type", "") for field in fields if is_vulkan(field)}


class Registry:
    """Commands and structures go by their newest names."""

    def __init__(self, path: Path) -> None:
        root = ElementTree.parse(path).getroot()
        declarations = root.findall("types/type") + root.findall("commands/command")
        self.aliases = {e.attrib["name"]: e.attrib["alias"] for e in declarations if e.get("alias")}
        self.device_extensions: set[str] = set()
        # The versions and extensions that bring each name.
        self.providers: dict[str, set[str]] = defaultdict(set)
        for provider in root.findall("feature") + root.findall("extensions/extension"):
            self._add_provider(provider)

        # The types of each command's parameters, and of each structure's members.
        self.commands: dict[str, set[str]] = {}
        self.structures: dict[str, set[str]] = {}
        self.extends: dict[str, set[str]] = {}
        self.structure_types: dict[str, str] = {}
        for element in declarations:
            self._add_declaration(element)

    def _add_provider(self, provider: ElementTree.Element) -> None:
        if not is_vulkan(provider) or not is_vulkan(provider, "supported"):
            return
        name = provider.attrib["name"]
        # A provisional extension may be renamed; until it is listed, the layer reports it as new.
        if provider.get("type") == "device" and not provider.get("provisional"):
            self.device_extensions.add(name)
        for item in provider.findall("require/type") + provider.findall("require/command"):
            self.providers[self.resolve(item.attrib["name"])].add(name)

    def _add_declaration(self, element: ElementTree.Element) -> None:
        name = element.get("name") or element.findtext("proto/name", "")
        if name not in self.providers or not is_vulkan(element):
            return
        if element.tag == "command":
            self.commands[name] = self._resolve_all(types_in(element.findall("param")))
        elif element.get("category") in ("struct", "union"):
            self.structures[name] = self._resolve_all(types_in(element.findall("member")))
            self.extends[name] = self._resolve_all(element.get("structextends", "").split(","))
            tag = element.find("member[@values]")
            if tag is not None:
                self.structure_types[name] = tag.attrib["values"]

    def resolve(self, name: str) -> str:
        while name in self.aliases:
            name = self.aliases[name]
        return name

    def _resolve_all(self, names: Iterable[str]) -> set[str]:
        return {self.resolve(name) for name in names}

    def touching(self) -> set[str]:
        """The commands and structures that reach a root, through members or chains."""
        holders = set(ROOTS)
        while found := {s for s, members in self.structures.items() if members & holders} - holders:
            holders |= found
        chained = {s for s, bases in self.extends.items() if bases & CREATIONS}
        commands = {c for c, parameters in self.commands.items() if parameters & holders}
        return (holders & self.structures.keys()) | chained | commands

    def parameters_of(self, commands: Iterable[str]) -> set[str]:
        """The structures that these commands are given, chains aside."""
        reached: set[str] = set()
        pending = [t for command in commands for t in self.commands.get(command, ())]
        while pending:
            name = pending.pop()
            if name in self.structures and name not in reached:
                reached.add(name)
                pending += self.structures[name]
        return reached
