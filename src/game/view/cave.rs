//! Draws the two layers of distant rock, the near rock and the darkness in one pass over the screen. As
//! separate blended layers, they would take three quarters of a frame's time with software rendering.

use bevy::asset::{load_internal_asset, uuid_handle};
use bevy::camera::visibility::NoFrustumCulling;
use bevy::image::{ImageAddressMode, ImageSampler, ImageSamplerDescriptor};
use bevy::prelude::*;
use bevy::render::render_resource::{AsBindGroup, ShaderType};
use bevy::shader::ShaderRef;
use bevy::sprite_render::{Material2d, Material2dPlugin};
use rescue_levels::level;
use rescue_levels::level::picture::art::Sheet;

use super::scenery::Scenery;
use super::sheets::{engine_rect, texture};
use super::sprites::Layer;
use super::{FollowCamera, ViewSystems};
use crate::game::sim::CurrentCourse;

const SHADER: Handle<Shader> = uuid_handle!("6f1d3c52-8a47-4e0b-9b6c-2d5e7a91c3f4");
/// The share of the camera's movement by which each distant layer moves on the screen.
const FAR_PARALLAX: f32 = 0.25;
const NEAR_PARALLAX: f32 = 0.5;

pub(super) fn plugin(app: &mut App) {
    load_internal_asset!(app, SHADER, "cave.wgsl", Shader::from_wgsl);
    app.add_plugins(Material2dPlugin::<CaveMaterial>::default()).add_systems(
        Update,
        (add_cave.in_set(ViewSystems::Dress), place_cave.in_set(ViewSystems::Place)),
    );
}

/// An image that lies over a part of the level.
#[derive(Clone, Default)]
pub(super) struct Patch {
    pub image: Handle<Image>,
    pub area: Rect,
}

impl Patch {
    pub fn replace(&mut self, image: Image, area: level::Rect, images: &mut Assets<Image>) {
        self.area = engine_rect(area);
        match self.image {
            Handle::Strong(_) => _ = images.insert(&self.image, image),
            Handle::Uuid(..) => self.image = images.add(image),
        }
    }

    /// The screen's corner and the screen's size, in the image's coordinates.
    fn under(&self, screen: Rect) -> Vec4 {
        let size = self.area.size();
        let corner = (screen.min - self.area.min) / size;
        let size = screen.size() / size;
        Vec4::new(corner.x, corner.y, size.x, size.y)
    }

    /// The same for an image that repeats, and that is moved by `drift`.
    fn repeated_under(&self, screen: Rect, drift: Vec2) -> Vec4 {
        let corner = (screen.min - drift).rem_euclid(self.area.size());
        self.under(Rect::from_corners(corner, corner + screen.size()))
    }
}

/// What the pass draws. `rock.rs` and `light.rs` keep their patches over the view.
#[derive(Component, Default)]
pub(super) struct Cave {
    far: Patch,
    near: Patch,
    pub rock: Patch,
    pub darkness: Patch,
}

#[derive(ShaderType, Clone, Default)]
struct Placing {
    far: Vec4,
    near: Vec4,
    rock: Vec4,
    darkness: Vec4,
    /// The rock hides the sprites that lie deeper.
    rock_depth: f32,
}

#[derive(Asset, TypePath, AsBindGroup, Clone, Default)]
struct CaveMaterial {
    #[uniform(0)]
    placing: Placing,
    #[texture(1)]
    #[sampler(2)]
    far: Handle<Image>,
    #[texture(3)]
    #[sampler(4)]
    near: Handle<Image>,
    #[texture(5)]
    #[sampler(6)]
    rock: Handle<Image>,
    #[texture(7)]
    #[sampler(8)]
    darkness: Handle<Image>,
}

impl Material2d for CaveMaterial {
    fn vertex_shader() -> ShaderRef {
        SHADER.into()
    }

    fn fragment_shader() -> ShaderRef {
        SHADER.into()
    }
}

fn add_cave(
    mut commands: Commands,
    scenery: Single<Entity, Added<Scenery>>,
    mut images: ResMut<Assets<Image>>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut materials: ResMut<Assets<CaveMaterial>>,
    course: Res<CurrentCourse>,
) {
    let mut repeating = ImageSamplerDescriptor::nearest();
    repeating.set_address_mode(ImageAddressMode::Repeat);
    let [far, near] = [Sheet::Far, Sheet::Near].map(|sheet| {
        let pixels = sheet.cel(course.level.theme() as usize).pixels().to_image();
        let image =
            Image { sampler: ImageSampler::Descriptor(repeating.clone()), ..texture(pixels) };
        Patch { area: Rect::from_corners(Vec2::ZERO, image.size_f32()), image: images.add(image) }
    });
    commands.entity(*scenery).insert((
        Cave { far, near, ..default() },
        Mesh2d(meshes.add(Rectangle::new(2.0, 2.0))),
        MeshMaterial2d(materials.add(CaveMaterial::default())),
        NoFrustumCulling,
    ));
}

fn place_cave(
    cave: Single<(&Cave, &MeshMaterial2d<CaveMaterial>)>,
    camera: Single<(&FollowCamera, &Projection)>,
    mut materials: ResMut<Assets<CaveMaterial>>,
) {
    let (Cave { far, near, rock, darkness }, material) = *cave;
    let (camera, projection) = *camera;
    let Some(mut material) = materials.get_mut(material) else { return };
    let screen = camera.screen();
    let drift = |parallax: f32| camera.snap(camera.middle() * (1.0 - parallax));
    let rock_plane = Vec3::Z * Layer::Rock.depth();
    *material = CaveMaterial {
        placing: Placing {
            far: far.repeated_under(screen, drift(FAR_PARALLAX)),
            near: near.repeated_under(screen, drift(NEAR_PARALLAX)),
            rock: rock.under(screen),
            darkness: darkness.under(screen),
            rock_depth: projection.get_clip_from_view().project_point3(rock_plane).z,
        },
        far: far.image.clone(),
        near: near.image.clone(),
        rock: rock.image.clone(),
        darkness: darkness.image.clone(),
    };
}
