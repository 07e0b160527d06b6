#include "scene/files/decoded_files.hpp"

#include "grammar/setting_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

namespace linden {

template <class Decoded>
std::shared_ptr<const Decoded> DecodedFiles::ofSetting(const Settings& settings, std::string_view key,
                                                       const ModelFiles& files, Decoded (*decode)(std::string_view)) {
    const Setting* setting = settings.find(key);
    if (setting == nullptr || !isFileName(*findSetting(key), setting->text)) {
        return nullptr;
    }
    try {
        const SharedBytes bytes = files.read(setting->text, maxImageFileBytes);
        auto entry = std::ranges::find_if(
            entries_, [&](const Entry& kept) { return kept.type == typeid(Decoded) && *kept.bytes == *bytes; });
        if (entry == entries_.end()) {
            entry = entries_.insert(entry, {bytes, typeid(Decoded), std::make_shared<Decoded>(decode(*bytes))});
        }
        entry->used = true;
        return std::static_pointer_cast<const Decoded>(entry->decoded);
    } catch (const FileFault& fault) {
        throw ModelError(setting->location, fmt::format("the {} '{}' {}", key, setting->text, fault.what()));
    }
}

std::shared_ptr<const Image> DecodedFiles::image(const Settings& settings, std::string_view key,
                                                 const ModelFiles& files) {
    return ofSetting(settings, key, files, decodeImageFile);
}

std::shared_ptr<const GreyImage> DecodedFiles::greyImage(const Settings& settings, std::string_view key,
                                                         const ModelFiles& files) {
    return ofSetting(settings, key, files, decodeGreyImageFile);
}

void DecodedFiles::dropUnused() {
    std::erase_if(entries_, [](const Entry& entry) { return !entry.used; });
    for (Entry& entry : entries_) {
        entry.used = false;
    }
}

} // namespace linden
