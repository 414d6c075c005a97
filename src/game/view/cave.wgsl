// The pass of cave.rs.

struct Placing {
    far: vec4<f32>,
    near: vec4<f32>,
    rock: vec4<f32>,
    darkness: vec4<f32>,
    rock_depth: f32,
}

@group(2) @binding(0) var<uniform> placing: Placing;
@group(2) @binding(1) var far: texture_2d<f32>;
@group(2) @binding(2) var far_sampler: sampler;
@group(2) @binding(3) var near: texture_2d<f32>;
@group(2) @binding(4) var near_sampler: sampler;
@group(2) @binding(5) var rock: texture_2d<f32>;
@group(2) @binding(6) var rock_sampler: sampler;
@group(2) @binding(7) var darkness: texture_2d<f32>;
@group(2) @binding(8) var darkness_sampler: sampler;

const NIGHT = vec3(0.0012, 0.0009, 0.0037);

struct Point {
    @builtin(position) position: vec4<f32>,
    @location(0) far: vec2<f32>,
    @location(1) near: vec2<f32>,
    @location(2) rock: vec2<f32>,
    @location(3) darkness: vec2<f32>,
}

struct Pixel {
    @location(0) color: vec4<f32>,
    @builtin(frag_depth) depth: f32,
}

@vertex
fn vertex(@location(0) corner: vec3<f32>) -> Point {
    let share = vec2(0.5, -0.5) * corner.xy + 0.5;
    return Point(
        vec4(corner.xy, placing.rock_depth, 1.0),
        placing.far.xy + share * placing.far.zw,
        placing.near.xy + share * placing.near.zw,
        placing.rock.xy + share * placing.rock.zw,
        placing.darkness.xy + share * placing.darkness.zw,
    );
}

// Each pixel of the three layers is either clear or solid, so only the first solid one is read.
@fragment
fn fragment(at: Point) -> Pixel {
    var color = textureSampleLevel(rock, rock_sampler, at.rock, 0.0);
    let depth = at.position.z * color.a;
    if color.a < 0.5 {
        color = textureSampleLevel(near, near_sampler, at.near, 0.0);
        if color.a < 0.5 {
            color = textureSampleLevel(far, far_sampler, at.far, 0.0);
        }
    }
    let dark = textureSampleLevel(darkness, darkness_sampler, at.darkness, 0.0).r;
    return Pixel(vec4(mix(color.rgb, NIGHT, dark), 1.0), depth);
}
