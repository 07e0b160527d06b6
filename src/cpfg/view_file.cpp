#include "cpfg/view_file.hpp"

#include "cpfg/fields.hpp"
#include "cpfg/preprocess.hpp"
#include "cpfg/sgi_image.hpp"

#include <fmt/core.h>
#include <glm/geometric.hpp>

#include <cmath>

namespace linden::cpfg {
namespace {

/// Takes one `key: value` line after another.
class ViewReader {
public:
    explicit ViewReader(CpfgJob& job) : job_(job), in_(job, "", {}) {}

    void readLine(std::string line, TextPlace start) {
        // Commas and the colons of options only part the fields.
        const std::size_t colon = line.find(':');
        if (colon == std::string::npos) {
            return;
        }
        const std::string key = line.substr(0, colon);
        std::ranges::replace_if(
            line, [](char c) { return c == ',' || c == ':'; }, ' ');
        job_.running = place_ = start;
        start.location.column += static_cast<int>(colon);
        in_ = {job_, std::string_view(line).substr(colon), start};
        if (!readTurtleKey(key) && !readStyleKey(key) && !readFileKey(key) && key == "background scene") {
            job_.warn(place_, "a background scene is not drawn");
        }
    }

    ViewFile view;

private:
    /// A bad value leaves the old one, as in cpfg.
    double numberOr(double old) {
        const std::optional<double> value = in_.maybeNumber();
        if (!value) {
            job_.warn(place_, fmt::format("line {} lacks a number, so the usual one is taken", place_.location.line));
        }
        return value.value_or(old);
    }
    glm::dvec3 pointOr(const glm::dvec3& old) { return glm::dvec3{numberOr(old.x), numberOr(old.y), numberOr(old.z)}; }
    int wholeOr(int otherwise) { return toInt(in_.maybeNumber().value_or(otherwise)); }

    /// By name, or by number from 1.
    std::size_t choiceOf(std::initializer_list<std::string_view> names) {
        const std::string_view word = in_.word();
        return !word.empty() && isDigit(word[0]) ? static_cast<std::size_t>(word[0] - '1')
                                                 : std::ranges::find(names, word) - names.begin();
    }

    bool readTurtleKey(const std::string& key) {
        static const std::map<std::string, double ViewFile::*> numbers{
            {"angle increment", &ViewFile::angle},          {"line width increment", &ViewFile::widthStep},
            {"initial elasticity", &ViewFile::elasticity},  {"elasticity increment", &ViewFile::elasticityStep},
            {"surface ambient", &ViewFile::surfaceAmbient}, {"surface diffuse", &ViewFile::surfaceDiffuse}};
        if (const auto found = numbers.find(key); found != numbers.end()) {
            view.*found->second = static_cast<float>(numberOr(view.*found->second));
        } else if (key == "angle factor") {
            const double parts = numberOr(8);
            view.angle = std::abs(parts) > 1e-20 ? static_cast<float>(360 / parts) : 0;
        } else if (key == "initial scale" || key == "scale multiplier") {
            const double factor = numberOr(1);
            (key == "initial scale" ? view.scale : view.scaleStep) = factor != 0 ? factor : 1;
        } else if (key == "initial color" || key == "color increment") {
            int& value = key == "initial color" ? view.color : view.colorStep;
            value = toInt(numberOr(value)) % 4096;
        } else if (key == "tropism direction") {
            const glm::dvec3 direction = pointOr(view.tropism);
            view.tropism = glm::length(direction) > 0 ? glm::normalize(direction) : direction;
        } else if (key == "tropism" || key == "torque") {
            readTropism(key == "torque");
        } else if (key == "interpretation past %") {
            view.drawsPastCut = !in_.accept("off");
        } else if (key == "environment display") {
            view.queriesAfterStep = in_.accept("before");
        } else {
            return false;
        }
        return true;
    }

    bool readStyleKey(const std::string& key) {
        if (key == "initial line width") {
            view.width = numberOr(view.width);
            view.lineStyle =
                in_.accept("p") ? LineStyle::Pixels : (in_.accept("s") ? LineStyle::Cylinder : LineStyle::Ribbon);
        } else if (key == "line style") {
            const std::size_t style = choiceOf({"pixel", "polygon", "cylinder"});
            view.lineStyle = style < 3 ? static_cast<LineStyle>(style) : view.lineStyle;
        } else if (key == "render mode") {
            const std::size_t mode =
                choiceOf({"wireframe", "filled", "flat", "interpolated", "shaded", "fast", "shadows"});
            view.lit = mode < 7 ? mode == 2 || mode == 4 || mode == 6 : view.lit;
        } else if (key == "shade mode") {
            const int mode = wholeOr(1);
            view.lit = mode == 3 || mode == 6;
        } else if (key == "tapered lines" || key == "twist of cylinders") {
            (key == "tapered lines" ? view.tapered : view.twistsCylinders) = in_.accept("on");
        } else if (key == "contour sides" || key == "polygonization level") {
            const double given = numberOr(view.sides);
            view.sides = std::clamp(toInt(key == "contour sides" ? given : std::exp2(given + 1)), 3, maxContourSides);
        } else if (key == "viewpoint" || key == "view reference point") {
            glm::dvec3& point = key == "viewpoint" ? view.viewpoint : view.lookedAt;
            point = pointOr(point);
        } else if (key == "light") {
            glm::dvec3 ambient{1};
            while (!in_.done()) {
                ambient = in_.word() == "A" ? pointOr(ambient) : ambient;
            }
            view.ambientLight += ambient;
        } else {
            return false;
        }
        return true;
    }

    std::optional<FileId> namedFile() {
        const TextPlace place = in_.place();
        const std::string_view name = in_.word();
        if (name.empty()) {
            in_.fail("expected the name of a file here");
        }
        return job_.open(name, place);
    }

    /// A missing file keeps its number, so that those after it keep theirs.
    bool readFileKey(const std::string& key) {
        if (key == "function") {
            const std::optional<FileId> file = namedFile();
            view.functions.push_back(file ? readFunction(job_, *file, wholeOr(0)) : SplineFunction{});
            view.namesFunctions = false;
        } else if (key == "function set") {
            const std::optional<FileId> file = namedFile();
            view.functions = file ? readFunctionSet(job_, *file) : std::vector<SplineFunction>();
            view.namesFunctions = true;
        } else if (key == "curve") {
            const std::optional<FileId> file = namedFile();
            view.curves.push_back(file ? readCurve(job_, *file, wholeOr(100)) : SpaceCurve{});
        } else if (key == "contour") {
            const int id = toInt(in_.number());
            if (const std::optional<FileId> file = namedFile()) {
                view.contours[id] = readContour(job_, *file);
            }
        } else if (key == "surface" || key == "line" || key == "tsurface") {
            readSurfaceLine(key == "tsurface");
        } else if (key == "texture") {
            readTexture();
        } else {
            return false;
        }
        return true;
    }

    void readSurfaceLine(bool triangles) {
        const std::string_view symbol = in_.word();
        const std::optional<FileId> file = namedFile();
        if (!file) {
            return;
        }
        const double given = numberOr(1);
        const double size = given > 0 ? given : 1;
        // One more number is a texture; two are the steps, and three both.
        const glm::ivec3 more{wholeOr(-1), wholeOr(-1), wholeOr(-1)};
        SurfaceShape surface = triangles
                                   ? readTriangles(job_, *file, size)
                                   : readSurface(job_, *file, size, more.y < 0 ? glm::ivec2{0} : glm::ivec2(more));
        surface.texture = std::max(more.y < 0 ? more.x : more.z, 0);
        view.surfaces.emplace(symbol[0], std::move(surface));
    }

    void readTropism(bool torque) {
        TropismLine line{torque};
        double intensity = 1;
        while (!in_.done()) {
            const char option = in_.word()[0];
            const std::size_t which = std::string_view("IAES").find(option);
            if (option == 'T') {
                line.direction = pointOr({});
            } else if (which != std::string_view::npos) {
                *std::array{&intensity, &line.angle, &line.elasticity, &line.elasticityStep}[which] = numberOr(0);
            } else {
                intensity = 0;
                break;
            }
        }
        if (glm::length(line.direction) * intensity == 0 || view.tropisms.size() == maxTropisms) {
            job_.warn(place_, fmt::format("the tropism on line {} is left out; a view has at most {}, written as in "
                                          "'tropism: T: 0 -1 0 E: 0.1'",
                                          place_.location.line, maxTropisms));
            return;
        }
        line.direction *= intensity / glm::length(line.direction);
        view.tropisms.push_back(line);
    }

    void readTexture() {
        TextureLine texture;
        std::optional<FileId> file;
        bool named = false;
        while (!in_.done()) {
            const char option = in_.word()[0];
            if (option == 'F') {
                file = namedFile();
                named = true;
            } else if (option == 'S') {
                texture.perSurface = true;
            } else if (option == 'R') {
                texture.ratio = numberOr(1);
            } else {
                const bool decal = in_.word().starts_with('d');
                texture.decal = option == 'E' ? decal : texture.decal;
            }
        }
        if (!named) {
            job_.warn(place_, "this texture is left out; name its image as in 'texture: F: leaf.png'");
        }
        if (Image image = file ? decodeTexture(*file) : Image{}; image.width > 0) {
            job_.keep(image.rgba.size());
            job_.spend(image.rgba.size());
            texture.image = std::make_shared<const Image>(std::move(image));
        }
        view.textures.push_back(std::move(texture));
    }

    Image decodeTexture(FileId file) {
        const std::string_view bytes = job_.bytes(file);
        const auto& decodePng = job_.request().folder.decodePng;
        try {
            if (isSgiImage(bytes)) {
                return decodeSgiImage(bytes);
            }
            if (bytes.starts_with("\x89PNG") && decodePng) {
                return decodePng(bytes);
            }
        } catch (const std::runtime_error& error) {
            job_.fail(place_, fmt::format("cannot read this texture: {}", error.what()));
        }
        job_.warn(place_, "this texture is left out, since it is neither a PNG nor an SGI image");
        return {};
    }

    CpfgJob& job_;
    FieldReader in_;
    TextPlace place_;
};

} // namespace

ViewFile readView(CpfgJob& job, FileId file) {
    const ExpandedText expanded = preprocess(job, file);
    const std::string& text = expanded.text;
    ViewReader reader(job);
    for (std::size_t start = 0; (start = text.find_first_not_of(" \t\r\n", start)) != std::string::npos;) {
        const std::size_t end = text.find('\n', start);
        reader.readLine(text.substr(start, end - start), expanded.places[start]);
        start = end;
    }
    return std::move(reader.view);
}

} // namespace linden::cpfg
